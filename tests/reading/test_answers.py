from dataclasses import replace
from datetime import date, datetime
from itertools import permutations
from pathlib import Path

import pytest

from examgen.errors import ExamgenError
from examgen.reading.answers import read_answers
from examgen.reading.answers.expected import Expected
from examgen.reading.answers.result import Unknown
from examgen.reading.student import Student
from examgen.reading.text import ExactNumber
from examgen.reading.values.numbers import read_number

ITEMS = ["Q1.F_max", "Q1.n_s", "Q2.tau"]
UNITS = {"Q1.F_max": "N", "Q1.n_s": "", "Q2.tau": "MPa"}
HEAD = ",".join(ITEMS)
CLASS = [Student("00123", "Şule Işık", lms={"email": "sule@example.edu"}), Student("20230002", "İlker Çağlar")]
CELLS = {"Q1.F_max": ["1", "4"], "Q1.n_s": ["2", ""], "Q2.tau": ["3", "6"]}


def read(path, warn=pytest.fail, students=CLASS, items=ITEMS):
    return read_answers(path, Expected(items, students, UNITS), warn=warn)


@pytest.mark.parametrize(
    "content",
    [
        f"student_id,{HEAD}\n20230002,4,,6\n00123,1,2,3\n",
        "Öğrenci No;Q2.TAU;q1.f_max: en büyük kuvvet;2. Q1 n_s (see figure)\n123;3;1;2\n20230002.0;6;4;\n",
        f"ID,Start time,Completion time,Email,Name,Student ID,{HEAD},Points - Q1.n_s\n"
        "1,,,anonymous,,123,1,2,3,0\n2,,,anonymous,,20230002,4,,6,0\n",
        f"Id,Başlangıç saati,Tamamlama saati,E-posta,Ad,{HEAD}\n"
        "1,,,sule@example.edu,,1,2,3\n2,,,20230002@example.edu,,4,,6\n",
        f"Zaman damgası,Öğrenci numaranız,{HEAD},Q1.n_s [Puan]\n,123,1,2,3,0\n,20230002,4,,6,0\n",
        f"student_id,email,{HEAD}\n,sule@example.edu,1,2,3\n20230002,,4,,6\n",
        "student_id,item,answer\n123,q1.f_max,1\n20230002,Q2.tau,6\n123,Q1.n_s,2\n00123,Q2.tau,3\n20230002,Q1.F_max,4",
        {
            "Help": [["item", "unit"], *[[item, "N"] for item in ITEMS]],
            "Answers": [["Final"], [None, "force"], ["student_id", *ITEMS], [123, 1, 2, 3], [20230002, 4, None, 6]],
        },
    ],
)
def test_sources_give_the_clean_answers(save, content):
    answers = read(save(content))
    assert (answers.ids, answers.names) == (["00123", "20230002"], ["Şule Işık", "İlker Çağlar"])
    assert (answers.cells, answers.units, answers.missing, answers.unknown) == (CELLS, {}, [], [])


@pytest.mark.parametrize("name", ["answers.xls", "answers.ods"])
def test_other_workbooks(name):
    answers = read(Path(__file__).parent / "samples" / name)
    assert (answers.rows, answers.units) == ([4, 5], {"Q1.F_max": "kN"})
    assert [read_number(cell, "").cause for cell in answers.cells["Q1.F_max"]] == ["", "separator"]
    assert read_number(answers.cells["Q1.n_s"][0], "").cause == "date"
    assert answers.cells["Q1.n_s"][1] == "3.5"
    assert answers.cells["Q2.tau"] == ["#DIV/0!", ""]


def test_workbook_cells_keep_their_type(save):
    cells = read(save({"A": [["student_id", *ITEMS], [123, 1.234, date(2026, 3, 2), datetime.min.time()]]})).cells
    assert isinstance(cells["Q1.F_max"][0], ExactNumber)
    assert [read_number(cells[item][0], "").cause for item in ITEMS] == ["", "date", "date"]


def test_an_item_is_not_taken_for_a_longer_one(save):
    answers = read(save("student_id,Q1.F_max,Q11.F,Q1.F\n123,1,2,3\n"), items=["Q1.F", "Q1.F_max", "Q11.F"])
    assert answers.cells == {"Q1.F": ["3"], "Q1.F_max": ["1"], "Q11.F": ["2"]}


@pytest.mark.parametrize(
    "text",
    [
        "student_id,Q1.F_max [KN] force,Q1.n_s (a) safety [formula],Q2.tau: stress at (B) (N/mm2)\n123,1,2,3\n",
        f"student_id,{HEAD}\n,[kN],-,N/mm2\n123,1,2,3\n",
    ],
)
def test_units_in_the_header(save, text):
    assert read(save(text)).units == {"Q1.F_max": "kN", "Q2.tau": "N/mm2"}


def test_units_in_a_long_file(save):
    text = "student_id,item,answer,unit\n123,Q1.F_max,2,kN\n123,Q1.n_s,-,mm\n123,Q2.tau,3 Pa,MPa\n"
    assert read(save(text)).cells == {"Q1.F_max": ["2 kN"], "Q1.n_s": ["-"], "Q2.tau": ["3 Pa"]}


def test_strange_and_missing_columns_and_ids_are_reported(save, warned):
    answers = read(save("student_id,Q1.F_max,Q1.ns,Q2.tau\n20230020,1,2,3\n123,4,5,6\n"), warned.append)
    assert (answers.ids, answers.missing, answers.cells["Q1.n_s"]) == (["00123"], ["Q1.n_s"], [""])
    assert answers.unknown == [Unknown(2, "20230020", ["20230002"])]
    assert len(warned) == 2
    assert "did you mean 'Q1.n_s'" in warned[0]


def test_an_id_sent_from_another_students_address_is_reported(save, warned):
    read(save(f"student_id,email,{HEAD}\n20230002,sule@example.edu,1,2,3\n"), warned.append)
    assert "belongs to '00123'" in warned[0]


@pytest.mark.parametrize(
    ("early", "late"),
    [
        ("2018/06/28 10:29:47 AM MDT", "2018/06/28 1:05:00 PM MDT"),
        ("2026/10/15 12:10:00 ÖÖ GMT+3", "2026/10/15 6:43:35 ÖÖ GMT+3"),
        ("2026/10/15 11:43:35 ÖÖ GMT+3", "2026/10/15 6:43:35 ÖS GMT+3"),
        ("2026/10/15 10:00:00 GMT+3", "2026-10-15T08:00:00Z"),
        ("03.02.2026 09:41:03", "02.03.2026 09:41:03"),
        ("2/3/26 9:41:03", "2/3/26 10:01:00"),
        ("1/31/2026 9:41", "2/1/2026 8:00"),
        ("31/1/2026 9:41", "1/2/2026 8:00"),
        ("28 Şubat 2026 09:41", "1 March 2026 8:00 AM"),
        ("Monday, 1 June 2026, 9:00 AM", "1 Haziran 2026, Pazartesi, 13:00"),
        ("46069,4", "46069,5"),
    ],
)
def test_the_later_row_counts(save, warned, early, late):
    for rows in permutations([f'"{early}",123,1,1,1\n', f'"{late}",00123,2,2,2\n']):
        assert read(save(f"Timestamp,student_id,{HEAD}\n" + "".join(rows)), warned.append).cells["Q2.tau"] == ["2"]
    assert all("rows 2 and 3" in warning for warning in warned)
    assert len(warned) == 2


def test_row_order_does_not_matter(save):
    rows = ["b,,K7,Q1.n_s,1,2026-01-01\n", "B,Bo,,Q1.n_s,2,2026-01-02\n", "a,,M3,Q2.tau,3,\n", "b,,k7,Q2.tau,4,\n"]
    head = "student_id,name,variant,item,answer,timestamp\n"
    results = [read(save(head + "".join(order)), lambda message: None, None) for order in permutations(rows)]
    assert results[0].cells["Q1.n_s"] == ["2", ""]
    assert all(replace(result, rows=results[0].rows) == results[0] for result in results)


def test_nameless_papers(save):
    answers = read(save(f"student_id,name,variant,{HEAD}\n,,K7,4,,6\n,,M3,,,\n77,Ann,p2,1,2,3\n"), students=None)
    assert (answers.ids, answers.names, answers.variants) == (["77", "K7"], ["Ann", ""], ["p2", "K7"])
    assert answers.cells == CELLS


@pytest.mark.parametrize(
    ("text", "students", "message"),
    [
        (f"student_id,{HEAD}\n123,1,2,3\n00123,1,2,4\n", CLASS, "rows 2 and 3.*no timestamp"),
        (f"Timestamp,student_id,{HEAD}\n1/2/2026,123,1,2,3\n2/1/2026,123,1,2,4\n", CLASS, "rows 2 and 3.*do not tell"),
        (f"Timestamp,student_id,{HEAD}\n2026-01-01,123,1,2,3\n2026-01-01,123,1,2,4\n", CLASS, "do not tell"),
        ("student_id,item,answer\n123,Q1.n_s,1\n123,q1.N_S,2\n", CLASS, "rows 2 and 3"),
        (f"student_id,{HEAD}\n2.02E+07,1,2,3\n", CLASS, "row 2.*scientific"),
        (f"student_id,variant,{HEAD}\n2.02E+07,K7,1,2,3\n", None, "row 2.*scientific"),
        (f"student_id,{HEAD},Q1.n_s again\n123,1,2,3,4\n", CLASS, "both for Q1.n_s"),
        (f"who,{HEAD}\n123,1,2,3\n", CLASS, "--id-column"),
        ("student_id,name\n123,Ann\n", CLASS, "no column is headed with an item"),
        (f"student_id,{HEAD}\n123,1,2,3\n", None, "variant"),
        (f"variant,{HEAD}\nK7,1,2,3\nK7,4,5,6\n", None, "rows 2 and 3.*no id"),
        ("student_id,variant,item,answer\n1,K7,Q1.n_s,1\n1,M3,Q2.tau,2\n", None, "two variants"),
    ],
)
def test_refusals(save, warned, text, students, message):
    with pytest.raises(ExamgenError, match=message):
        read(save(text), warned.append, students)


@pytest.mark.parametrize("header", ["Q1.tau_M,Q1.tau_m", "q1.Tau_M,q1.Tau_m", "Q1.TAU_M,Q1.TAU_M", "q1.tau_m,q1.tau_m"])
def test_items_that_differ_only_in_case(tmp_path, header):
    path, warnings = tmp_path / "twins.csv", []
    path.write_text(f"student_id,{header}\n1,10,20\n")
    table = read(path, warnings.append, [Student("1", "")], ["Q1.tau_M", "Q1.tau_m"])
    assert table.cells == {"Q1.tau_M": ["10"], "Q1.tau_m": ["20"]}
    assert bool(warnings) == (len(set(header.split(","))) == 1)


def test_a_long_file_that_lost_that_difference_is_refused(tmp_path):
    path = tmp_path / "twins.csv"
    path.write_text("student_id,item,answer\n1,Q1.TAU_M,10\n1,Q1.TAU_M,20\n")
    with pytest.raises(ExamgenError, match="Q1.tau_M or Q1.tau_m"):
        read(path, print, [Student("1", "")], ["Q1.tau_M", "Q1.tau_m"])
