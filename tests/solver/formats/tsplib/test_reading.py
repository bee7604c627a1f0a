import codecs
import gzip
import tracemalloc

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from solver import InputError, Problem
from solver.base import limits
from solver.formats import files, read_problem, read_tour
from tests.support import SAMPLES, TSPLIB, instance, needs_tsplib, published_optimum

HEAD = "NAME: Köln\nTYPE: TSP\nDIMENSION: 4\nEDGE_WEIGHT_TYPE: EUC_2D\n"
NODES = "NODE_COORD_SECTION\n1 0 0\n2 4 0\n3 4.5 3\n4 -1 3\n"
CLEAN = HEAD + NODES + "EOF\n"
MATRIX = (
    "TYPE: TSP\nDIMENSION: 4\nEDGE_WEIGHT_TYPE: EXPLICIT\n"
    "EDGE_WEIGHT_FORMAT: {}\nEDGE_WEIGHT_SECTION\n{}\n"
)


@needs_tsplib
def test_every_optimal_tour_has_its_published_length():
    tours = list(TSPLIB.glob("*.opt.tour"))
    assert len(tours) > 20
    for path in tours:
        problem = instance(name := path.name.split(".")[0])
        assert problem.length(read_tour(path, problem)) == published_optimum(name), name


@needs_tsplib
@pytest.mark.parametrize(
    ("name", "kind"),
    [
        ("alb1000.hcp", "Hamiltonian cycle problem .HCP"),
        ("ESC07.sop", "sequential ordering problem .SOP"),
        ("a280.opt.tour", "TOUR, not a problem"),
    ],
)
def test_other_kinds_are_refused_by_name(name, kind):
    with pytest.raises(InputError, match=kind):
        read_problem(TSPLIB / name)


@pytest.mark.parametrize(
    "content",
    [
        *(CLEAN.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be")),
        *(CLEAN.encode(name) for name in ("utf-32", "utf-32-le", "utf-32-be", "cp1252")),
        codecs.BOM_UTF16_BE + CLEAN.encode("utf-16-be"),
        gzip.compress(CLEAN.encode("utf-16"), mtime=0),
        *(CLEAN.replace("\n", end) for end in ("\r\n", "\r", " \n\n\t", "\r\r\n")),
        *(CLEAN.replace(" ", space) for space in ("\t", "   ", "\xa0")),
        *(CLEAN.replace(": ", colon) for colon in (" ", " : ", ":", " = ")),
        CLEAN.lower().replace("köln", "Köln"),
        CLEAN.replace("-1", "\u22121"),
        CLEAN.replace("\n1 0 0", " 1.0 0 +0e0"),
        CLEAN + "\x1a",
        HEAD + NODES.rstrip(),
        NODES + HEAD,
        HEAD + NODES + "-1\nEOF",
        "# made by hand\nBEST_KNOWN: 15\n" + CLEAN,
        CLEAN.replace("DIMENSION: 4\n", "").replace("TYPE: TSP\n", ""),
    ],
)
def test_files_as_they_come_read_like_a_clean_one(saved, content):
    problem = read_problem(saved(content))
    assert problem.data.tolist() == [[0, 0], [4, 0], [4.5, 3], [-1, 3]]
    assert (problem.name, problem.ids) == ("Köln", None)


@pytest.mark.parametrize(
    ("layout", "numbers"),
    [
        ("FULL_MATRIX", "-1 12 13 14 12 9999 23 24 13 23 0 34 14 24 34 1e30"),
        ("UPPER_ROW", "12 13 14 23 24 34"),
        ("LOWER_ROW", "12 13 23 14 24 34"),
        ("UPPER_DIAG_ROW", "0 12 13 14 0 23 24 0 34 0"),
        ("LOWER_DIAG_ROW", "0 12 0 13 23 0 14 24 34 0"),
        ("UPPER_COL", "12 13 23 14 24 34"),
        ("LOWER_COL", "12 13 14 23 24 34"),
        ("UPPER_DIAG_COL", "0 12 0 13 23 0 14 24 34 0"),
        ("LOWER_DIAG_COL", "0 12 13 14 0 23 24 0 34 0"),
    ],
)
@pytest.mark.parametrize("space", [" ", "\n", "       "])
def test_the_nine_layouts(saved, monkeypatch, layout, numbers, space):
    monkeypatch.setattr(files, "_BLOCK_CHARACTERS", 41)
    problem = read_problem(saved(MATRIX.format(layout, numbers.replace(" ", space))))
    expected = [[0, 12, 13, 14], [12, 0, 23, 24], [13, 23, 0, 34], [14, 24, 34, 0]]
    assert problem.data.tolist() == expected


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (CLEAN.replace("2 4 0", "2 4,5 0"), "line 7: '4,5' is not a number. Write decimals"),
        (CLEAN.replace("2 4 0", "2 1_0 0"), "line 7"),
        (CLEAN.replace("2 4 0", "2 inf 0"), "line 7"),
        (CLEAN.replace("2 4 0", "2 1e200 0"), "line 7"),
        (CLEAN.replace("2 4 0", "2 4"), "line 7"),
        (CLEAN.replace("2 4 0", "2 4 0 7"), "line 7: EUC_2D needs 2"),
        (CLEAN.replace("2 4 0", "1 4 0"), "line 7: The id 1 was already used on line 6"),
        (CLEAN.replace("4 -1 3", "4 -1 3\n5 1 1"), "declares 4 .* lists 5"),
        (CLEAN.replace("EUC_2D", "XRAY1"), "line 4: .*'XRAY1' is not supported"),
        (CLEAN.replace("EDGE_WEIGHT_TYPE: EUC_2D", ""), "EDGE_WEIGHT_TYPE is missing"),
        (CLEAN.replace("EOF", "GTSP_SET_SECTION\n1 0"), "generalised"),
        (CLEAN.replace("EOF", "FIXED_EDGES_SECTION\n1 9\n-1"), "line 11: .*city 9"),
        (CLEAN + CLEAN, "line 11: The file goes on after EOF"),
        ("DIMENSION: 5\n" + CLEAN, "line 4: DIMENSION is given twice"),
        (HEAD, "no NODE_COORD_SECTION"),
        (MATRIX.format("UPPER_ROW", "1 2 3 4 5"), "takes 6 numbers.* only 5"),
        (MATRIX.format("UPPER_ROW", "1 2 3\n4 5 6\n7"), "line 8: .*takes 6 numbers"),
        (MATRIX.format("UPPER_ROW", "1 2 3\n4 -5 6"), "line 7: The distance -5"),
        (MATRIX.format("UPPER_ROW", "1 2 3\nnan 5 6"), "line 7: 'nan'"),
        (gzip.compress(CLEAN.encode(), mtime=0)[:-20], "damaged or cut off"),
        (b"\x89PNG\r\n\x1a\n\0\0", "not a TSPLIB keyword"),
    ],
)
def test_faults_are_named_with_their_place(saved, content, message):
    with pytest.raises(InputError, match=f"case.tsp.*{message}"):
        read_problem(saved(content))


def test_ids_out_of_order_keep_their_place_and_meaning(saved):
    nodes = "NODE_COORD_SECTION\n3 0 0\n1 4 0\n4 4 3\n2 0 3\nFIXED_EDGES_SECTION\n3 4\n-1\n"
    problem = read_problem(saved(HEAD + nodes))
    assert problem.fixed_edges == ((0, 2),)
    assert read_tour(saved("3 4 1 2", "a.tour"), problem).tolist() == [0, 2, 1, 3]


def test_an_asymmetric_tsp_is_read_as_given_with_a_notice(saved):
    notices = []
    problem = read_problem(saved(MATRIX.format("FULL_MATRIX", "0 1 2 3 " * 4)), notices.append)
    assert not problem.symmetric
    assert "differ by direction" in notices[0]


@pytest.mark.parametrize(
    "content",
    [CLEAN.replace(": 4", ": 200001"), MATRIX.format("UPPER_ROW", "1").replace("4", "10001")],
)
def test_too_many_cities_are_refused_before_memory_is_taken(saved, content):
    tracemalloc.start()
    with pytest.raises(InputError, match="more than the limit"):
        read_problem(saved(content))
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert peak < 5e6


@pytest.mark.parametrize("understated", [False, True])
def test_unpacked_size_is_capped(saved, monkeypatch, understated):
    monkeypatch.setattr(limits, "MAX_UNPACKED_BYTES", 10**6)
    packed = gzip.compress(b"\n" * 10**7) + (gzip.compress(b"\n") if understated else b"")
    with pytest.raises(InputError, match="larger than the limit"):
        read_problem(saved(packed, "case.tsp.gz"))


@pytest.mark.parametrize("problem_file", ["zero_based.tsp", "loose_header.tsp"])
@pytest.mark.parametrize(
    "stops", ["1 3 2 4 -1", "0\n2\n1\n3\n", "1 3 2 4 1 -1 -1", "1 3 2 4 -1 1 2"]
)
def test_tours_count_from_0_or_1(saved, problem_file, stops):
    tour = read_tour(saved(f"TOUR_SECTION\n{stops}"), read_problem(SAMPLES / problem_file))
    assert tour.tolist() == [0, 2, 1, 3]


@pytest.mark.parametrize(
    ("stops", "message"),
    [
        ("1 2 3 -1", "has 3 cities, but the problem has 4"),
        ("1\n2\n2\n4", "line 4: City 2 was already visited on line 3"),
        ("1 2 3 7", "no city 7"),
        ("2 3 4 5", "no city 5"),
        (CLEAN, "not a tour"),
    ],
)
def test_bad_tours(saved, stops, message):
    with pytest.raises(InputError, match=message):
        read_tour(saved(f"TOUR_SECTION\n{stops}"), read_problem(SAMPLES / "loose_header.tsp"))


PIECES = [b"", b"\n", b" ", b"-1", b"0", b"9" * 30, b"1e400", b":", b"\0", b"\xff", b"EOF", b"."]


@settings(max_examples=500)
@given(
    st.sampled_from(sorted(SAMPLES.glob("*.*tsp"))),
    st.lists(
        st.tuples(st.integers(0, 160), st.integers(0, 12), st.sampled_from(PIECES)), max_size=3
    ),
)
def test_a_damaged_file_gives_a_problem_or_a_clear_error(saved, sample, damage):
    content = sample.read_bytes()
    for start, count, piece in damage:
        content = content[:start] + piece + content[start + count :]
    for read in (read_problem, lambda path: read_tour(path, Problem.from_matrix(np.eye(4)))):
        try:
            outcome = read(saved(content))
        except InputError as error:
            assert "case.tsp" in str(error)
            assert "\n" not in str(error)
        else:
            assert outcome.size > 0


@pytest.mark.parametrize("text", ["5\n0 3 1 2 4", "5\n1 4 2 3 5", "5\n0\n3\n1\n2\n4\n0"])
def test_a_tour_with_its_count_on_the_first_line(saved, text):
    problem = read_problem(SAMPLES / "counted_tour_1.tsp")
    assert read_tour(saved(text, "a.sol"), problem).tolist() == [0, 3, 1, 2, 4]
    assert problem.length(read_tour(SAMPLES / "counted_tour_1.sol", problem)) == 3008
