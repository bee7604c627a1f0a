import datetime
import io
import struct

import openpyxl
import pytest

from solver import InputError, Problem
from solver.base import limits
from solver.formats import write
from solver.problem.source_table import Role, Sheet
from tests.archives import ods, repacked
from tests.solver.formats.table.test_reading import workbook
from tests.support import SAMPLES


@pytest.mark.parametrize("name", ["hidden_rows.xlsx", "hidden_rows.xls", "hidden_rows.ods"])
def test_hidden_rows_are_read_with_a_notice_or_left_out(read, name):
    content = (SAMPLES / name).read_bytes()
    problem = read(content, name)
    assert problem.size == 6 and problem.data[1].tolist() == pytest.approx([47.1, 8.142857143])
    assert "3 rows that are hidden" in read.notices[0] and read.notices[0] in read.doubts
    problem = read(content, name, hidden_rows="skip")
    assert (problem.names, len(problem.left_out)) == (("s0", "s4", "s5"), 3)


@pytest.mark.parametrize("name", ["long_times.xlsx", "long_times.xls", "long_times.ods"])
def test_times_from_a_formula_under_h_mm(read, name):
    minutes = read((SAMPLES / name).read_bytes(), name).data
    assert minutes.tolist() == [[0, 15.7, 1440], [15.7, 0, 1590.0125], [1440, 1590.0125, 0]]


def test_an_xls_whose_sectors_run_in_a_circle_is_called_damaged(read):
    content = bytearray((SAMPLES / "long_times.xls").read_bytes())
    # The header says in which sector of 512 bytes the table of small sectors starts.
    table = 512 * (1 + int.from_bytes(content[60:64], "little"))
    content[table + 4 : table + 8] = bytes(4)  # after the second sector comes the first
    with pytest.raises(InputError, match="damaged"):
        read(bytes(content), "circle.xls")


def test_a_date_shown_as_a_time_stays_a_date(read):
    book = openpyxl.load_workbook(io.BytesIO(workbook(S=[["x", "y", "due"], [1, 2]])))
    book["S"]["C2"] = datetime.datetime(2026, 5, 1, 12, 30)
    book["S"]["C2"].number_format = "h:mm"
    book.save(content := io.BytesIO())
    assert read(content.getvalue()).sheet.columns[2] == ("2026-05-01 12:30",)


@pytest.mark.parametrize(("row", "is_refused"), [("<c><v>1</v></c>", True), ('<c s="0"/>', False)])
def test_too_many_rows_are_refused_before_the_workbook_is_loaded(
    read, monkeypatch, row, is_refused
):
    rows = f"<row>{row}</row>".encode() * (limits.MAX_SHEET_ROWS + 1) + b"</sheetData>"
    content = repacked(
        workbook(S=[["x", "y"], [1, 2]]),
        "xl/worksheets/sheet1.xml",
        lambda xml: xml.replace(b"</sheetData>", rows),
    )
    if is_refused:
        monkeypatch.setattr("solver.formats.cells.workbooks.xlsx._load", None)
        with pytest.raises(InputError, match="limit of 200,000 rows"):
            read(content)
    else:
        assert read(content).size == 1


@pytest.mark.parametrize("tag", ["row table:number-rows", "cell table:number-columns"])
def test_repeats_in_an_ods_file_cannot_pass_the_limits(read, tag):
    old, new = f"<table:table-{tag.split()[0]} ", f'<table:table-{tag}-repeated="999999999" '
    content = (SAMPLES / "hidden_rows.ods").read_bytes()
    content = repacked(content, "content.xml", lambda x: x.replace(old.encode(), new.encode(), 1))
    with pytest.raises(InputError, match="limit of"):
        read(content)


def test_characters_that_xml_lacks_survive(read, tmp_path):
    names = ("a\ufffe", "b\uffff", "c\x01")
    write(path := tmp_path / "a.xlsx", Problem.from_coordinates([[0, 0]] * 3, names=names))
    assert read(path.read_bytes()).names == names


def test_more_columns_than_a_workbook_has_are_refused(tmp_path):
    count = 16_385
    sheet = Sheet(("a",) * count, (Role.OTHER,) * count, (("1",),) * count)
    with pytest.raises(InputError, match="at most 16,384 columns"):
        write(tmp_path / "a.xlsx", Problem.from_coordinates([[0, 0]], sheet=sheet))
    assert not list(tmp_path.iterdir())


def test_the_default_date_of_an_xls_is_exported_as_the_default_date(read, tmp_path):
    write(path := tmp_path / "a.xlsx", read((SAMPLES / "short_date.xls").read_bytes()))
    cell = openpyxl.load_workbook(path).active["D2"]
    assert (cell.value, cell._style.numFmtId) == (datetime.datetime(2026, 4, 3), 14)


def test_an_impossible_date_in_an_xls_stays_a_number(read):
    due = read((SAMPLES / "date_overflow.xls").read_bytes()).sheet.columns[3]
    assert due == ("2026-04-03", "20260403", "2026-04-03")
    assert due[1].number_format == "General"


def test_an_xls_with_an_unknown_code_page_is_read(read):
    content, record = (SAMPLES / "short_date.xls").read_bytes(), struct.Struct("<3H")
    flawed = content.replace(record.pack(0x42, 2, 1200), record.pack(0x42, 2, 21010))
    assert flawed != content and read(flawed).sheet == read(content).sheet


def test_an_xls_with_damaged_formatting_is_read_with_a_notice(read):
    content = (SAMPLES / "short_date.xls").read_bytes()
    # A font's record becomes a palette's, which then has the wrong length.
    flawed = content.replace(b"\x31\x00\x15\x00", b"\x92\x00\x15\x00", 1)
    assert read(content).sheet == read(flawed).sheet
    assert "formatting is damaged" in read.notices[0]


def test_an_xls_that_claims_a_sector_twice_is_read(read):
    content = (SAMPLES / "short_date.xls").read_bytes()
    flawed = bytearray(content)
    # The root entry gives the workbook's own sectors as the store of small streams too.
    root = 512 * (1 + int.from_bytes(content[48:52], "little"))
    flawed[root + 116 : root + 124] = content[root + 244 : root + 252]
    assert read(bytes(flawed)).sheet == read(content).sheet


@pytest.mark.parametrize(
    ("attributes", "shown", "text"),
    [
        ('office:value-type="float" office:value="0"', "#DIV/0!", "#DIV/0!"),
        ('office:value-type="currency" office:value="0"', "Fehler:502", "Fehler:502"),
        ('table:formula="=A" office:value-type="time" office:time-value="PT0S"', "#NV", "#NV"),
        ('office:value-type="string" office:string-value=""', "#N/A", "#N/A"),
        ('table:formula="=7" office:value-type="float" office:value="7"', "#7", "7"),
        ('office:value-type="float" office:value="0"', "###", "0"),
        ('office:value-type="string" office:string-value="Bern"', "", "Bern"),
        ('office:value-type="date" office:date-value="57371-03-01"', "01.03.57371", "01.03.57371"),
    ],
)
def test_the_text_of_an_ods_cell(read, attributes, shown, text):
    def cell(shown, attributes=""):
        return f"<table:table-cell {attributes}><text:p>{shown}</text:p></table:table-cell>"

    rows = (cell("x") + cell("y") + cell("note"), cell(1) + cell(2) + cell(shown, attributes))
    content = ods("".join(f"<table:table-row>{row}</table:table-row>" for row in rows))
    assert read(content).sheet.columns[2] == (text,)
