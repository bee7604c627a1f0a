from xml.etree import ElementTree

import numpy as np
import pytest
from scipy import stats

from solver import InputError, Settings
from solver.base.svg import Colours
from solver.study.findings import Findings
from solver.study.journal import Journal
from solver.study.outcome import Outcome, Reference
from solver.study.plan import Axis, Case, Study, swept
from solver.study.report import charts, summary
from solver.study.report.comparison import report
from solver.study.significance import paired_test
from solver.study.verdict import verdict
from tests.support import scattered


def findings_of(*lengths, name="case", axes=()):
    """For each contender its lengths by seed, against an optimum of 100. None is a failed run."""
    base = Settings(preset="fixed")
    contenders = swept(base, axes) if axes else [Settings(iterations=n) for n in (11, 12, 13)]
    case, journal = Case(name, scattered(5)), Journal()
    seeds = range(len(lengths[0]))
    study = Study((case,), tuple(contenders[: len(lengths)]), seeds, 25, axes)
    journal.add_reference(case.problem.fingerprint, Reference(100, "proven optimum"))
    for key, own in zip(study.keys[0], lengths, strict=True):
        for seed, length in enumerate(own):
            records = np.array([(0, 0.0, 300), (2 + seed, 0.5, length or 0)])
            run = Outcome(length, 10, 1.0, np.arange(5), records)
            journal.add_outcome(key, seed, run if length else Outcome(fault="No road."))
    return Findings(study, journal)


@pytest.mark.parametrize("count", [2, 3, 4, 5, 30, 31, 2000])
@pytest.mark.parametrize("shift", [0, 0.3, -2])
def test_the_paired_test_agrees_with_scipy(count, shift):
    first, second = np.random.default_rng(count).normal(size=(2, count))
    ours, theirs = paired_test(first + shift, second), stats.ttest_rel(first + shift, second)
    assert ours.p_value == pytest.approx(theirs.pvalue, abs=1e-11)
    interval = ours.mean - ours.margin, ours.mean + ours.margin
    assert interval == pytest.approx(tuple(theirs.confidence_interval()))


def test_the_table():
    findings = findings_of([110, 120, 160], [130, 120, 140])
    (found,) = findings.cases
    rows = [[cell.text for cell in summary.cells(findings.study, found, s)] for s in found.series]
    assert rows[0][1:] == [
        "3",
        "110.0",
        "130.0",
        "26.5",
        "30.00%",
        "0.1367",
        "1.000 s",
        "2 of 3",
        "3",
    ]
    assert rows[1][-2:] == ["1 of 3", "–"]


def test_the_band_holds_the_quartiles_of_the_gap_so_far():
    band = findings_of([110, 120, 160]).cases[0].series[0].band("iterations")
    assert band.x.tolist() == list(range(1, 11))
    assert band.median[:4].tolist() == [200, 200, 20, 20]
    assert (band.low[-1], band.high[-1]) == (15, 40)


def test_one_slow_start_does_not_hide_the_curve_against_time():
    series = findings_of([110] * 5).cases[0].series[0]
    series.runs[0].records[:, 1] += 0.45
    band = series.band("seconds")
    assert band.x[0] < 0.01 and (band.median[0], band.median[-1]) == (200, 10)


@pytest.mark.parametrize(
    ("lengths", "leader", "words"),
    [
        ([[150, 152, 149, 151], [110, 111, 112, 110]], 1, "is better, on average 10.8%"),
        ([[110, 150, 120, 140], [140, 115, 150, 120]], 0, "within noise"),
        ([[100] * 4, [100] * 4], 0, "within noise"),
        (
            [[110, 112, 111], [111, 110, 113], [190, 191, 190]],
            0,
            "noise. It is better than the rest",
        ),
        ([[110, 110], [190, 191]], 0, "takes 3 seeds"),
        ([[100, None, 100], [190, 191, 190]], 1, "nothing to compare"),
        ([[None, None]], None, "no verdict"),
    ],
)
def test_verdicts(lengths, leader, words):
    found = verdict(findings_of(*lengths).cases)
    assert found.leader == leader and words in found.text


def test_equal_contenders_are_rarely_given_a_winner():
    draws = np.random.default_rng(1).normal(150, 5, (300, 3, 10)).tolist()
    wins = sum("more than noise" in verdict(findings_of(*each).cases).text for each in draws)
    assert wins <= 0.05 * len(draws)


def test_a_route_below_the_reference_takes_its_place():
    assert findings_of([90, 120]).cases[0].reference == (90, "shortest route found")


@pytest.mark.parametrize("lengths", [[[100]], [[100, 100], [100, 100]], [[101, 1e9], [None, None]]])
def test_plots_take_any_spread_and_names_stay_text(lengths):
    findings = findings_of(*lengths, name="<script>alert(1)</script>\x00")
    page = report(findings, "qtsp compare '<b>'", ["<i>fault"])
    assert not any(each in page for each in ("<script>a", "<b>", "<i>", "nan", "\x00", " src="))
    for picture in page.split("<svg")[1:]:
        assert len(ElementTree.fromstring(f"<svg{picture.split('</svg>')[0]}</svg>")) > 5


@pytest.mark.parametrize("names", [["rho"], ["rho", "theta"]])
def test_a_sweep_has_a_spot_for_each_combination(names):
    axes = tuple(Axis.of(name, "0.1, 0.9") for name in names)
    findings = findings_of(*[[110 + n, 120] for n in range(2 ** len(names))], axes=axes)
    spots = charts.sweep(findings.study, findings.cases, (500, 300), Colours()).spots
    assert len({(spot.x, spot.y) for spot in spots}) == 2 ** len(names)


@pytest.mark.parametrize("text", ["0.1,0.5", "0,1 0,5", "0.5, 0.1", "0,1;0,5"])
def test_values_of_a_sweep_as_people_type_them(text):
    assert Axis.of("rho", text).values == (0.1, 0.5)


def test_a_sweep_leaves_out_a_minimum_above_its_maximum():
    axes = [Axis.of("rho_min", "0.1,0.5"), Axis.of("rho_max", "0.3,0.9")]
    assert len(swept(Settings(preset="published"), axes)) == 3


def test_too_many_runs_are_refused():
    with pytest.raises(InputError, match="limit of 100,000"):
        Study((Case("", scattered(5)),), (Settings(),), range(10**9))
