from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from PySide6.QtGui import QColor, QImage, QPainter

from qtsp_gui.drawing.picture import paint_scene
from qtsp_gui.drawing.pins import pin_places, pins_of
from qtsp_gui.drawing.scene import Layers
from qtsp_gui.drawing.viewport import Viewport
from qtsp_gui.spaces.registry import adapter_of
from qtsp_gui.style.theme import LIGHT
from solver import Metric, Problem
from solver.runs.solution import Routes

SIZE = (600, 400)


def crowd(seed, count):
    """Some dots are spread out, and many lie on a few spots."""
    rng = np.random.default_rng(seed)
    dots = rng.uniform(20, 380, (count, 2))
    dots[count // 2 :] = dots[0] + rng.integers(0, 3, (count - count // 2, 2))
    return dots


@given(st.integers(0, 2**32), st.integers(1, 120), st.sampled_from([(), (12.0, 30.0)]))
def test_a_pin_covers_no_other_stop_and_stays_by_its_own(seed, count, rings):
    places, has_pin = pin_places(dots := crowd(seed, count), 9, rings)
    others = 99 * np.eye(count)[has_pin]
    to_dots = np.linalg.norm(places[has_pin, None] - dots, axis=2)
    assert ((to_dots > 9) | (to_dots < 1)).all()
    assert (np.linalg.norm(places[has_pin, None] - places, axis=2) + others > 18)[:, has_pin].all()
    assert np.linalg.norm(places - dots, axis=1).max() <= max(rings, default=0) + 1e-9


def test_neighbours_are_dots_from_afar_and_get_their_pins_from_near():
    places = [(47.1, 9.5), (47.2, 9.6), (47.2, 9.6), (47.203, 9.6), (47.3, 9.5)]
    scene = adapter_of(Problem.from_coordinates(places, Metric.SPHERE)).scene(Layers())
    far = Viewport(size=SIZE).fitting(scene.positions)
    assert pins_of(scene, far).has_pin.tolist() == [True, False, False, False, True]
    for factor in (1, 10, 30, 100):
        view = far.zoomed(factor, far.to_pixels(scene.positions[1]))
        pins = pins_of(scene, view)
        aside = np.linalg.norm(pins.places - view.to_pixels(scene.positions), axis=1)
        assert aside.max() * scene.backdrop.metres_per_pixel(view) <= scene.most_metres_aside
    assert pins.has_pin[1:3].all()


def test_two_visits_to_one_house_share_a_pin_until_each_has_room():
    dots = np.array([(50.0, 50), (50, 50)])
    assert pin_places(dots, 9)[1].tolist() == [True, False]
    assert pin_places(dots, 9, rings=(12,))[1].all()


@pytest.mark.usefixtures("qapp")
def test_a_pin_has_the_colour_of_its_route_and_of_its_trouble():
    problem = Problem.from_coordinates([(0, 0), (9, 0), (0, 9), (9, 9)])
    routes = Routes((np.array([0, 1], np.int32), np.array([0, 2], np.int32)), vehicles=(0, 2))
    layers = Layers(routes, late=(2,), unserved=(3,))

    def colours(layers, pixels_right):
        scene = adapter_of(problem).scene(layers, is_numbered=True)
        view = Viewport(size=SIZE).fitting(scene.positions)
        (image := QImage(*SIZE, QImage.Format.Format_RGB32)).fill(QColor("white"))
        with QPainter(image) as painter:
            paint_scene(painter, scene, view)
        spots = np.add(view.to_pixels(scene.positions), (pixels_right, 0)).astype(int).tolist()
        return [image.pixelColor(*spot).name() for spot in spots]

    first, second = map(LIGHT.vehicle_colour, (0, 2))
    assert colours(layers, 7) == [LIGHT.text, first, second, LIGHT.muted]
    assert colours(layers, 11)[2] == LIGHT.error
    assert colours(replace(layers, only_route=1), 7) == [second, "#ffffff", second, "#ffffff"]
