import openpyxl

import examgen
from tests.helpers import RIGHT, read_csv


def test_key_csv(exam):
    exam.build()
    assert (exam.out / "key.csv").read_bytes().startswith(b"\xef\xbb\xbfstudent_id,variant,item,kind,value,unit,tol")
    assert [tuple(row.values())[2:] for row in read_csv(exam.out / "key.csv")[:5:4]] == [
        ("Q1.M", "number", "400", "N·m", "4", "2"),
        ("Q1.plates", "integer", "3", "", "0", "2"),
    ]


def test_the_workbook_can_be_typed_into_and_graded(exam):
    exam.enrol([{"student_id": "0042", "name": "Sample"}])
    exam.build()
    book = openpyxl.load_workbook(exam.out / "answer-sheet.xlsx")
    sheet = book.worksheets[0]
    assert [cell.value for cell in sheet[1][:5]] == ["student_id", "name", "variant", "Q1.M [N·m]", "Q1.sigma [MPa]"]
    assert (sheet.freeze_panes, sheet["A2"].value) == ("D2", "0042")
    assert {column.number_format for column in sheet.column_dimensions.values()} == {"@"}
    assert {cell.number_format for cell in sheet[2]} == {"@"}
    for column, text in enumerate(RIGHT.values(), 4):
        sheet.cell(2, column, text)
    book.save(exam.out / "answer-sheet.xlsx")
    assert examgen.grade(exam.out, exam.out / "answer-sheet.xlsx", exam.results).totals == {"0042": 10}
