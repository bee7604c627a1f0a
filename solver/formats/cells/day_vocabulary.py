"""What the title of a column says of a working day, in several languages."""

import re
from enum import Enum, auto
from functools import lru_cache

from solver.formats.cells import titles


class Sense(Enum):
    """What one word of a title can mean."""

    BEGIN = auto()
    END = auto()
    WINDOW = auto()
    APPOINTMENT = auto()
    TIME = auto()
    SERVICE = auto()
    UNIT = auto()
    """It is a unit of time."""
    STAY = auto()
    """Beside a word for time, it speaks of the time at a stop."""
    LOAD = auto()
    MEASURE = auto()
    """It is a unit in which loads are counted."""
    VEHICLE = auto()
    FILLER = auto()
    """It changes nothing."""
    OTHER_SUBJECT = auto()
    """A title with this word is about something else, as "driving time" and "service fee" are."""


# Words before a bar are clear among any others. Those after it count only among known words.
_WORDS = {
    Sense.BEGIN: "earliest frühestens früheste frühester frühest | from start starts begin begins "
    "early ready open opens opening after von ab beginn anfang öffnet inicio desde apertura début "
    "de ouverture dalle inizio van vanaf od release",
    Sense.END: "latest deadline spätestens späteste spätester spätest cutoff | to until till end "
    "ends finish late due close closes closing by before bis ende schließt schluss frist fin fim "
    "hasta cierre límite fermeture alle fine chiusura tot eind einde do",
    Sense.WINDOW: "window windows tw slot slots timeslot fenster öffnungszeit öffnungszeiten "
    "ventana horario franja créneau horaire horaires fenêtre orario oraria tijdvak venster janela "
    "openingstijden okno | hours availability available zeiten zeitraum plage fascia",
    Sense.APPOINTMENT: "appointment appointments appt termin rdv rendez cita appuntamento afspraak "
    "| uhrzeit scheduled when",
    Sense.TIME: "| time times zeit hora heure ora tijd tiempo temps tempo czas godzina",
    Sense.SERVICE: "service dwell duration dauer standzeit verweil aufenthalt durée duración "
    "duração durata duur servicio servizio serviço unloading handling | svc dur",
    Sense.UNIT: "| min mins minute minutes minuten minutos minuti sec secs second seconds sek "
    "sekunden segundos secondes s h hr hrs hour hours std stunden horas heures",
    Sense.STAY: "| stop stopp site visit stay unload halte entlade ablade arrêt parada sosta",
    Sense.LOAD: "demand demands demanda demande bedarf nachfrage weight gewicht poids peso waga "
    "| load loads ladung menge anzahl quantity qty quantité cantidad quantità aantal carga carico "
    "charge lading volume volumen",
    Sense.MEASURE: "| boxes crates cases cartons parcels packages pallets bags items pieces "
    "pcs units meals bottles kisten kartons pakete paletten stück colli colis caisses palettes "
    "cajas bultos paquetes palets pacchi dozen pakketten passengers kg kgs lb lbs g t tons tonnes "
    "l litres liters liter gallons m3 cbm",
    Sense.VEHICLE: "| vehicle driver van truck car courier rider technician nurse carer fahrzeug "
    "fahrer fahrerin lkw wagen véhicule chauffeur conducteur livreur camion vehículo conductor "
    "repartidor veicolo autista voertuig veículo motorista pojazd kierowca",
    Sense.FILLER: "| delivery deliver deliveries liefer lieferung anlieferung livraison entrega "
    "consegna levering besuch besuchs visite visita arrival arrive ankunft requested preferred "
    "wunsch required assigned fixed estimated est expected business package parcel paket order "
    "pickup dropoff drop off collection abholung "
    "total gross net of at on in per the not no nr num number count id name date datetime vous d "
    "du la le en à a di del hh mm hhmm ss uhr",
    Sense.OTHER_SUBJECT: "| travel drive driving transit fahr fahrt leg actual eta cost price fee "
    "rate preis type typ level code note notes phone capacity kapazität shift lunch break pause "
    "closed created updated last previous birth cleaning class max days ms",
}
_PHRASES = {
    "not before|no earlier than|nicht vor": "earliest",
    "not after|no later than": "latest",
    "(?<=tw )min$|(?<=window )min$": "earliest",
    "(?<=tw )max$|(?<=window )max$": "latest",
    "^min(?= time| zeit)": "minimum",
    "morning|afternoon|vormittags?|nachmittags?": "",  # as with a number, each has its own window
    "m 3": "cbm",
}
_SHORTEST_PART = 3
_LONGEST_COMPOUND = 40


def _by_word() -> tuple[dict[str, set[Sense]], frozenset[str]]:
    senses: dict[str, set[Sense]] = {}
    clear: list[str] = []
    for sense, words in _WORDS.items():
        anywhere, among_known = (titles.folded(each).split() for each in words.split("|"))
        clear += anywhere
        for word in (*anywhere, *among_known):
            senses.setdefault(word, set()).add(sense)
    return senses, frozenset(clear)


_SENSES, _CLEAR = _by_word()


def words_of(title: str) -> list[str]:
    """Return a title's words without its numbers. A compound such as "Zeitfenster" is split."""
    text = " ".join(titles.words(title))
    for phrase, word in _PHRASES.items():
        text = re.sub(rf"\b(?:{phrase})\b", word, text)
    return [part for word in text.split() if not word.isdigit() for part in _parts(word) or (word,)]


@lru_cache(1000)
def _parts(word: str) -> tuple[str, ...]:
    if word in _SENSES:
        return (word,)
    for cut in range(min(len(word), _LONGEST_COMPOUND) - _SHORTEST_PART, 1, -1):
        head = word[:cut]
        is_part = head in _SENSES and (cut >= _SHORTEST_PART or head == "tw")
        if is_part and len(word) <= _LONGEST_COMPOUND and (rest := _parts(word[cut:])):
            return head, *rest
    return ()


def senses_of(title: str) -> set[Sense]:
    """Return what a title speaks of. That is nothing if its words leave it open."""
    words = words_of(title)
    found = {sense for word in words for sense in _SENSES.get(word, ())}
    is_clear = not _CLEAR.isdisjoint(words) or all(word in _SENSES for word in words)
    if len(words) > 1 and "de" in words and not any(_begins(w) for w in words if w != "de"):
        found.discard(Sense.BEGIN)  # it is "of", as in "heure de fin"
    return found if is_clear and Sense.OTHER_SUBJECT not in found else set()


def _begins(word: str) -> bool:
    return Sense.BEGIN in _SENSES.get(word, ())


def is_explicit(title: str) -> bool:
    """Tell whether a title has a word such as "deadline", which can hardly mean anything else."""
    return any(word in _CLEAR for word in words_of(title))


def is_other_subject(title: str) -> bool:
    return any(Sense.OTHER_SUBJECT in _SENSES.get(word, ()) for word in words_of(title))


def measure_in(title: str) -> str:
    """Return the unit of loads that a title names, as it is written there."""
    pieces = "".join(char if char.isalnum() else " " for char in title[:200]).split()
    named = [each for each in pieces if Sense.MEASURE in _SENSES.get(titles.folded(each), ())]
    return named[-1].lower() if named else ""
