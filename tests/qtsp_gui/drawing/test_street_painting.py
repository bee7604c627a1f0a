from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtGui import QColor, QImage, QPainter

from qtsp_gui.drawing.backdrops import Streets
from qtsp_gui.drawing.picture import fully_traced, paint_scene
from qtsp_gui.drawing.scene import Layers
from qtsp_gui.drawing.street_painting import metres_per_pixel
from qtsp_gui.drawing.viewport import Viewport
from qtsp_gui.spaces.registry import adapter_of
from qtsp_gui.style.theme import LIGHT
from solver import Result
from solver.spaces import mercator
from solver.spaces.roads import cropping
from tests.tiny_maps import STREET, place, stops_on, tiny_map

pytestmark = pytest.mark.usefixtures("qapp")
SIZE = (600, 400)
NODES = {"A": (-2, 0), "B": (2, 0), "H": (0.3, 0.5, "addr:street=High~Street addr:housenumber=17b")}
NODES |= {"a": (0, 0.3), "b": (1, 0.3), "c": (1, 1.3), "d": (0, 1.3)}
NODES |= {"e": (0.4, 0.7), "f": (0.9, 0.7), "g": (0.9, 1.2), "h": (0.4, 1.2)}
NODES |= {
    "K": (-1, 0.6, "amenity=place_of_worship name=Minster"),
    "S": (-0.4, -0.3, "shop=gift name=Gifts"),
}
WAYS = {"AB": f"{STREET} name=High~Street", "abcda": "", "efghe": ""}
COURTYARD = "outer:abcda inner:efghe", "type=multipolygon building=yes"


class Picture:
    """The route along the street, with so many metres for a pixel."""

    def __init__(self, folder, metres, **changes):
        problem = stops_on(tiny_map(folder, NODES, WAYS, [COURTYARD]), [(-1.9, 0), (1.9, 0)])
        layers = Layers(Result.of_tour(problem, np.array([0, 1], np.int32)).solution)
        scene = fully_traced(adapter_of(problem).scene(layers, is_numbered=True))
        scene = replace(scene, **changes)
        view = replace(Viewport(size=SIZE), centre=tuple(scene.positions.mean(axis=0)))
        self.view = view.zoomed(metres_per_pixel(view) / metres, np.divide(SIZE, 2))
        self.image = QImage(*SIZE, QImage.Format.Format_RGB32)
        self.texts = texts = {}

        class Recorder(QPainter):
            def drawText(self, *arguments):
                texts[arguments[-1]] = self.transform().dx(), self.transform().dy()
                return super().drawText(*arguments)

        with Recorder(self.image) as painter:
            paint_scene(painter, scene, self.view)

    def pixel(self, east, north):
        return self.view.to_pixels(mercator.uncut(np.array([place(east, north)])))[0]

    def colour(self, east, north):
        return self.image.pixelColor(*self.pixel(east, north).astype(int).tolist())


def test_buildings_and_their_numbers_appear_as_one_zooms_in(tmp_path):
    far, middle, near = (Picture(tmp_path, metres) for metres in (6, 3, 0.8))
    assert far.colour(0.2, 1) == QColor(LIGHT.ground)
    assert middle.colour(0.2, 1) == near.colour(0.2, 1) == QColor(LIGHT.building)
    assert near.colour(0.65, 0.95) == QColor(LIGHT.ground)
    assert "17b" not in middle.texts
    assert near.texts["17b"] == pytest.approx(near.pixel(0.3, 0.5), abs=0.5)


def test_landmarks_are_named_before_shops(tmp_path):
    pictures = (Picture(tmp_path, metres) for metres in (6, 2.5, 0.45))
    names = [{"Minster", "Gifts"} & each.texts.keys() for each in pictures]
    assert names == [set(), {"Minster"}, {"Minster", "Gifts"}]


def test_a_street_and_the_route_along_it_leave_each_other_readable(tmp_path):
    picture = Picture(tmp_path, 0.8)
    assert 8 < picture.pixel(0, 0)[1] - picture.texts["High Street"][1] < 15
    assert {picture.colour(east / 20, 0).name() for east in range(-20, 20)} == {LIGHT.best}


def test_a_large_map_shows_its_small_streets_far_from_the_stops_too(tmp_path, monkeypatch):
    monkeypatch.setattr(cropping, "MOST_POINTS_KEPT_WHOLE", 1)
    whole = tiny_map(tmp_path, NODES | {"Y": (900, 0), "Z": (901, 0)}, WAYS | {"YZ": STREET})
    part = cropping.streets_around(whole, np.array([place(900, 0)]))
    assert "High Street" not in part.texts
    assert "High Street" in Picture(tmp_path, 2, backdrop=Streets(part)).texts
