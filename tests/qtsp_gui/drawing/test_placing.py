import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from qtsp_gui.drawing.placing import LabelPlacer

SIZE = (600, 400)


@given(st.integers(0, 2**32), st.integers(1, 60))
def test_a_label_is_never_nearer_to_another_dot(seed, count):
    dots, extent = np.random.default_rng(seed).uniform(20, 380, (count, 2)), np.array([50, 12])
    placer = LabelPlacer(dots, np.full(count, 4.0), SIZE)
    corners = {own: placer.place(own, extent) for own in range(count)}
    placed = {own: low for own, low in corners.items() if low is not None}
    assert len(placed) >= count / 2
    for own, low in placed.items():
        assert np.linalg.norm(dots - (low + extent / 2), axis=1).argmin() == own
        assert np.linalg.norm(dots - dots.clip(low, low + extent), axis=1).argmin() == own


def test_a_label_keeps_out_of_the_corner_of_the_scale_bar():
    placer = LabelPlacer(np.array([SIZE]) - (60.0, 45.0), np.array([4.0]), SIZE)
    placer.reserve_corner((145, 60))
    assert placer.place(0, np.array([40.0, 10.0])) is None
