import io
import zipfile
from contextlib import suppress
from pathlib import Path

import pytest
import xlsxwriter
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from examgen.errors import ExamgenError
from examgen.reading import limits
from examgen.reading.files.table import read_table
from examgen.reading.text import ExactNumber

SAMPLES = Path(__file__).parents[1] / "samples"


def read(path, warn=pytest.fail):
    return read_table(path, lambda cells: len({"id", "x"} & set(cells)), warn)


@pytest.mark.parametrize(
    ("text", "row"),
    [
        ('id,x\n7,"1,5"\n', 2),
        ("id;x\n7;1,5", 2),
        ("id\tx\n7\t1,5\n", 2),
        ("sep=;\nid;x\n7;1,5\n", 3),
        ('Final, 2026, section A\n\n id ; x\xa0\n;\n"7" ; 1,5 \n\nid ; x\xa0\n', 5),
        ("<html><table><tr><td colspan=2>Final</td><tr><th>id<th>x<tr><td>7</td><td><b>1,5</b>&nbsp;</table>", 3),
    ],
)
def test_layouts(save, text, row):
    table = read(save(text))
    assert (table.header, table.columns, list(table.rows)) == (["id", "x"], [["7"], ["1,5"]], [row])


def test_excel_2003_xml(save):
    cell = '<Cell{}><Data ss:Type="{}">{}</Data></Cell>'.format
    head = "".join(cell("", "String", name) for name in ("id", "y", "x"))
    row = cell("", "String", "7") + cell(' ss:Index="3"', "Number", "1.234")
    table = read(save(f'<?xml version="1.0"?><Workbook><Table><Row>{head}</Row><Row>{row}</Row></Table></Workbook>'))
    assert table.columns == [["7"], [""], ["1.234"]]
    assert isinstance(table.columns[2][0], ExactNumber)


@pytest.mark.parametrize(
    ("code", "value", "shown"),
    [
        ("000000", 9901, "009901"),
        ("[$-41F]000000;@", 9901, "009901"),
        ("000", 9901, "9901"),
        ('"00"0', 9901, "009901"),
        ('"B"00\\-0000', 9901, "B00-9901"),
        ("000000", 70.9, "70.9"),
        ("000000", "12", "12"),
        ("0.00", 7, "7"),
        ("#,##0", 9901, "9901"),
        ('0000 "MPa"', 120, "120"),
    ],
)
def test_whole_numbers_are_padded_as_the_workbook_shows_them(tmp_path, code, value, shown):
    with xlsxwriter.Workbook(tmp_path / "list.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_row("B3", ["id", "x"])
        sheet.write("B4", value, book.add_format({"num_format": code}))
        sheet.write("C4", 5)
    assert read(tmp_path / "list.xlsx").columns[1:] == [[shown], ["5"]]


@pytest.mark.parametrize("name", ["zeros.xls", "zeros.ods"])
def test_padding_in_older_and_open_formats(name):
    assert read(SAMPLES / name).columns == [["009901", "000042"], ["7", "70.9"]]


def test_padding_in_excel_2003_xml(save):
    styles = '<Styles><Style ss:ID="s1"><NumberFormat ss:Format="000000"/></Style></Styles>'
    head = '<Row><Cell><Data ss:Type="String">id</Data></Cell></Row>'
    row = '<Row><Cell ss:StyleID="s1"><Data ss:Type="Number">9901</Data></Cell></Row>'
    text = f'<?xml version="1.0"?><Workbook>{styles}<Table>{head}{row}</Table></Workbook>'
    assert read(save(text)).columns == [["009901"]]


def test_the_sheet_with_the_header_is_chosen(save, warned):
    sheets = {"Help": [["id"], ["what to type"]], "Empty": [], "A": [["id", "x"], [1, 2]], "B": [["id", "x"], [3, 4]]}
    assert read(save(sheets), warned.append).columns == [["1"], ["2"]]
    assert "'A' was read, not 'B'" in warned[0]


def test_error_cells_and_uncalculated_formulas_are_not_blank(save):
    table = read(save({"A": [["id", "x"], [1, "#VALUE!"], [2, "=1+1"], [3, True], [4, 0.1 + 0.2]]}))
    assert table.columns[1] == ["#VALUE!", "#N/A =1+1", "TRUE", "0.3"]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "empty"),
        ("id,x\n7,1,5\n", "row 2: the row has 3 cells"),
        ('id,x\n7,"1\n8,2\n', "row 2: a quotation mark"),
        ('id,x\n7,"1\n8,"2\n', "row 2: a quotation mark"),
        pytest.param("id,x\n7," + "9" * 40_000, "row 2: a cell is longer", id="long cell"),
        pytest.param("id,x\n7," + "9" * 400_000, "row 2: a cell is longer", id="very long cell"),
        pytest.param("id,x" + "," * 3000, "columns", id="wide"),
        (b"PK\x03\x04 cut short", "damaged"),
        (b"\xd0\xcf\x11\xe0 cut short", "damaged"),
        (b"%PDF-1.7", "PDF"),
    ],
)
def test_refusals(save, content, message):
    with pytest.raises(ExamgenError, match=message):
        read(save(content))


@pytest.mark.parametrize("limit", ["ROWS", "CELLS"])
def test_too_many_rows(save, monkeypatch, limit):
    monkeypatch.setattr(limits, limit, 300)
    with pytest.raises(ExamgenError, match=f"300 {limit.lower()}"):
        read(save("id,x\n" + "7,1\n" * 400))


def test_a_workbook_that_unpacks_too_far(save, monkeypatch):
    monkeypatch.setattr(limits, "UNPACKED_BYTES", 1000)
    with pytest.raises(ExamgenError, match="unpacks"):
        read(save({"A": [["id", "x"]]}))


def test_a_far_cell_is_refused_but_far_formatting_is_not(tmp_path):
    for name, content in (("format.xlsx", None), ("cell.xlsx", "stray")):
        with xlsxwriter.Workbook(tmp_path / name) as book:
            sheet = book.add_worksheet()
            sheet.write_row(0, 0, ["id", "x"])
            sheet.write("XFD1048576", content, book.add_format({"bold": True}))
    assert read(tmp_path / "format.xlsx").header == ["id", "x"]
    with pytest.raises(ExamgenError, match="row 1,048,576 and column XFD"):
        read(tmp_path / "cell.xlsx")


def test_a_far_cell_in_ods(save):
    far = (
        b'<table:table-row table:number-rows-repeated="900000"><table:table-cell/></table:table-row><table:table-row>'
        b'<table:table-cell table:number-columns-repeated="999"/>'
        b'<table:table-cell office:value-type="float" office:value="1"/></table:table-row></table:table>'
    )
    buffer = io.BytesIO()
    with zipfile.ZipFile(SAMPLES / "answers.ods") as source, zipfile.ZipFile(buffer, "w") as copy:
        for name in source.namelist():
            copy.writestr(name, source.read(name).replace(b"</table:table>", far))
    with pytest.raises(ExamgenError, match="column ALL"):
        read(save(buffer.getvalue()))


@settings(derandomize=True, deadline=None, suppress_health_check=list(HealthCheck))
@given(st.binary(max_size=60) | st.text('idx,;"\t\n\r <>/table1ş', max_size=60))
def test_any_content_is_read_or_refused(save, content):
    with suppress(ExamgenError):
        table = read(save(content), lambda message: None)
        assert {len(column) for column in table.columns} == {len(table.rows)}
