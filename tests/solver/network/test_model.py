import io
import zipfile

import numpy as np
import pytest

from solver import InputError
from solver.formats.model_file import write_model
from solver.network.model import SHAPE, SHIPPED_FILE, load_model
from solver.training.reinforce import untrained_model

GOOD = {"qtsp_model": 1, "steps": 5, "weights": np.zeros(SHAPE, np.float32)}


def test_a_model_reads_back_and_holds_only_arrays(tmp_path):
    model = untrained_model(3)._replace(steps=7)
    write_model(path := tmp_path / "model.npz", model)
    assert np.array_equal(load_model(path).weights, model.weights) and load_model(path).steps == 7
    assert sorted(np.load(path, allow_pickle=False)) == sorted(GOOD)
    np.savez_compressed(path, **GOOD | {"weights": np.asfortranarray(model.weights, dtype=">f8")})
    assert np.array_equal(load_model(path).weights, model.weights)


@pytest.mark.parametrize(
    ("arrays", "words"),
    [
        ({"values": np.zeros(3)}, "not a model"),
        (GOOD | {"qtsp_model": 2}, "version 2"),
        (GOOD | {"weights": np.zeros((3, 3))}, "not a model"),
        (GOOD | {"weights": np.full(SHAPE, np.nan)}, "damaged"),
        (GOOD | {"weights": np.full(SHAPE, 1e30)}, "damaged"),
        (GOOD | {"weights": np.full(SHAPE, None)}, "not a model"),
        (GOOD | {"steps": -1}, "damaged"),
        (GOOD | {"padding": np.zeros(200_000)}, "too large"),
    ],
)
def test_another_kind_of_file_is_refused(tmp_path, arrays, words):
    np.savez(path := tmp_path / "other.npz", **arrays)
    with pytest.raises(InputError, match=rf"other\.npz: .*{words}"):
        load_model(path)


def test_a_header_that_claims_terabytes_takes_no_memory(tmp_path):
    np.savez(path := tmp_path / "huge.npz", qtsp_model=1, steps=1)
    header = {"descr": "<f4", "fortran_order": False, "shape": (10**7, 10**7)}
    np.lib.format.write_array_header_1_0(stream := io.BytesIO(), header)
    with zipfile.ZipFile(path, "a") as archive:
        archive.writestr("weights.npy", stream.getvalue())
    with pytest.raises(InputError, match="not a model"):
        load_model(path)


def test_a_damaged_file_is_refused_or_reads_the_same(tmp_path):
    whole, path, rng = SHIPPED_FILE.read_bytes(), tmp_path / "x.npz", np.random.default_rng(1)
    weights, refused = load_model().weights, 0
    for place in [*rng.integers(-300, 700, 300), *rng.integers(len(whole), size=20)]:
        damaged = bytearray(whole)
        damaged[place] ^= int(rng.integers(1, 256))
        path.write_bytes(damaged if place % 5 else whole[:place])
        try:
            assert np.array_equal(load_model(path).weights, weights)
        except InputError:
            refused += 1
    assert refused > 200
    for missing in (tmp_path, tmp_path / "none.npz"):
        with pytest.raises(InputError, match="no such model"):
            load_model(missing)
