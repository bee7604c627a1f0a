"""The words of addresses that are no names. All are in lower case and without accents."""

from enum import Enum, auto


class Use(Enum):
    """What a word does in a name."""

    NAME = auto()
    NUMBER = auto()
    STREET_TYPE = auto()
    """Birch Street is not Birch Avenue, but people leave the word out."""
    QUALIFIER = auto()
    """Upper Street is not Street, nor Lower Street."""
    TITLE = auto()
    FILLER = auto()


# Words joined by = mean the same, and the first stands for all.
_GROUPS = {
    Use.STREET_TYPE: """
        str=st=street=strasse=straat=strada pl=place=platz=plaza=piazza=plein=pza=praca=plac
        av=avenue=ave=avenida=avda=avinguda bd=boulevard=blvd=bld=boul=bvd dr=drive road=rd lane=ln
        court=ct square=sq terrace=ter=terr=tce crescent=cres close=cl gardens=gdns highway=hwy
        parkway=pkwy circle=cir trail=trl way=wy alley=aly grove=grv weg gasse=gass ring damm ufer
        rue=rua chemin=ch=chem route=rte impasse=imp allee=all=aleja quai cours calle=carrer camino
        paseo via viale=vle corso=cso vicolo laan=ln gracht kade gatan=gata=gade vagen=vej=vei=veien
        katu tie kuja utca namesti=nam пр=проспект=просп=прт пер=переулок=провулок
        пл=площадь=площа шоссе бульвар=бул набережная=наб
    """,
    Use.QUALIFIER: """
        north=n south=s east=e west=w northeast=ne northwest=nw southeast=se southwest=sw nord sud
        ost est ouest old new upper=upr lower=lwr great little alt=alte=alter=alten=altes
        neu=neue=neuer=neuen=neues ober=obere=oberer=oberen unter=untere=unterer=unteren=under
        gross=grosse=grosser klein=kleine=kleiner hinter=hintere=hinterer vorder=vordere=vorderer
        innere=innerer aussere=ausserer mittlere=mittlerer petit=petite grand=grande vieux=vieille
        ancien=ancienne haut=haute bas=basse superieur=superieure inferieur=inferieure oude nieuwe
        большая малая новая старая верхняя нижняя bad
    """,
    Use.TITLE: """
        str=saint=sankt=sint ste=sainte dr=doktor=doctor=docteur prof=professor=professeur
        bgm=burgermeister mt=mount ft=fort
    """,
    Use.FILLER: """
        de del della dei des di du da do dos d l la le les el los las the of on upon sur en im in am
        an auf zum zur der dem den von van and und et ul=ulica=ulice ул=улица=вул=вулиця
    """,
    Use.NUMBER: """
        1=first=premier=ier=primo 2=second=ii 3=third=iii 4=fourth=iv 5=fifth 6=sixth=vi
        7=seventh=vii 8=eighth=viii 9=ninth=ix 10=tenth 11=eleventh=xi 12=twelfth=xii
        13=thirteenth=xiii 14=fourteenth=xiv 15=fifteenth=xv 16=sixteenth=xvi 20=twentieth=xx
        23=xxiii 25=xxv
    """,
}
MEANINGS: dict[str, tuple[str, Use]] = {}
"""For each word, the one that stands for it, and its use. A word's first group counts."""
for _use, _groups in _GROUPS.items():
    for _group in _groups.split():
        for _word in _group.split("="):
            MEANINGS.setdefault(_word, (_group.partition("=")[0], _use))


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


_ENDINGS = _words(
    "strasse straat gasse platz plein allee gracht gatan vagen veien gass ring damm ufer laan kade "
    "gata gade katu kuja str weg vej tie"
)
ENDINGS = tuple(sorted(_ENDINGS, key=lambda ending: (-len(ending), ending)))
"""Some languages write these types of street as the end of one word."""
SHORT_ENDINGS = {"pl": "pl", "st": "str", "g": "gasse", "gr": "gracht", "k": "katu", "w": "weg"}
"""These are such endings only before a full stop."""
PLAIN_STREET = "str"
"""People add this type to a name that has none."""
COMPASS = _words("north south east west northeast northwest southeast southwest")
"""These are the only qualifiers that people leave out."""
ORDINAL_ENDINGS = _words("st nd rd th er ere re eme я и ая")
NUMBER_SIGNS = _words("no nr n num number numero nummer hausnummer hausnr hnr haus д дом буд cp")
NUMBER_SUFFIXES = {"bis": "b", "ter": "t", "quater": "q"}
BLOCKS = {"к": "k", "корп": "k", "корпус": "k", "k": "k", "с": "c", "стр": "c", "строение": "c"}
"""Such a word and a number tell apart the buildings that share a house number."""
LABELS = _words(
    """
    apt apartment appartement appt app flat unit suite ste room rm floor fl level door gate building
    bldg block bl box pobox postfach pf bp cs cedex code pin key top stiege stg tur tuer whg wohnung
    zimmer raum etage stock og ug geschoss tor halle gebaude eingang aufgang bat batiment esc
    escalier porte digicode piso puerta planta int interno scala piano lok m bus bte as кв офис оф
    этаж эт подъезд tel telefon telephone phone ph mobil mobile handy cell fax тел order ref
    """
)
"""Such a word claims the number or the letter beside it, as in "flat 9" or "2nd floor"."""
FLOORS = _words("floor fl og ug stock etage geschoss piso planta piano этаж")
"""The labels that may come after their number."""
REMARKS = _words(
    """
    eg dg rgb rdc po p o links rechts mitte li re hinten vorne oben unten hinterhaus hinterhof
    vorderhaus ruckgebaude seiteneingang hintereingang innenhof erdgeschoss dachgeschoss
    parterre souterrain keller laden buro empfang rezeption rampe lager garage briefkasten left
    right rear back front side ground upstairs downstairs basement entrance reception porch yard
    office dock gauche droite fond cour entree accueil izq izda dcha derecha izquierda bajo г город
    """
)
"""Such a word tells the way at the house, and is no town."""
NOTE_OPENERS = _words(
    """
    co bei beim bitte klingeln klingel lauten abgeben abstellen anrufen achtung vorsicht neben
    gegenuber nicht nur ab vor nach z hd zh please pls leave ring call knock use beware attn
    attention care behind opposite next after before deliver chez sonner appeler merci svp pres
    derriere face llamar presso citofono suonare
    """
)
"""The words after such a word are a note."""
NEAR = _words("bei b near nr pres les lez presso cerca bij")
"""A town after such a word only tells where another one lies."""
REGION_WORDS = _words(
    "stadt gemeinde marktgemeinde markt stadtbezirk bezirksteil stadtteil ortsteil ot city town "
    "village borough of ville commune quartier г город"
)
COUNTRIES = _words(
    """
    germany deutschland austria osterreich switzerland schweiz suisse svizzera liechtenstein france
    monaco italy italia spain espana portugal netherlands nederland belgium belgie belgique poland
    polska england united kingdom states usa canada australia ukraine украіна россия
    """
)
"""A map names its own countries. These serve for one that has no borders."""
