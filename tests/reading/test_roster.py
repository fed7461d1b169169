import pytest

from examgen.errors import ExamgenError
from examgen.reading.ids import IdMatcher
from examgen.reading.roster import read_roster
from examgen.reading.student import Student

CLASS = [("00123", "Şule Işık"), ("20230002", "İlker Çağlar")]
CANVAS = """Student,ID,SIS User ID,SIS Login ID,Section,Quiz (77)
,,,,,Manual Posting
    Points Possible,,,,,10
"Işık, Şule",501,00123,sisik,ME 301,
"Student, Test",599,,a1b2c3,ME 301,
"""


def read(path, warn=pytest.fail, id_column=None):
    return read_roster(path, id_column=id_column, warn=warn)


@pytest.mark.parametrize(
    "content",
    [
        "student_id,name\n00123,Şule Işık\n20230002,İlker Çağlar\n",
        'ÖĞRENCİ NO;ADI SOYADI\n="00123";Şule\xa0 Işık\n20230002.0;İlker Çağlar\n',
        "No,Name,Surname,E-mail\n00123,Şule,Işık,s@example.edu\n2.0230002E+07,İlker,Çağlar,i@example.edu\n",
        "MAK 301 Sınıf Listesi\n\nNo;T.C. Kimlik No;Öğrenci No_0833AB;Adı_0833AB;Soyadı_0833AB\n"
        "1;11111111110;00123;Şule;Işık\n2;22222222220;20230002;İlker;Çağlar\n",
        "Adı,Soyadı,ID numarası,E-posta adresi\nŞule,Işık,00123,s@example.edu\nİlker,Çağlar,20230002,i@example.edu\n",
        {"Liste": [[], [None, "Öğrenci No", "Ad Soyad"], [None, *CLASS[0]], [None, 20230002, "İlker Çağlar"]]},
    ],
)
def test_sources_give_the_clean_roster(save, content):
    students = read(save(content))
    assert [(student.id, student.name) for student in students] == CLASS
    assert "11111111110" not in repr(students)


def test_canvas(save):
    lms = {"canvas_id": "501", "sis_user_id": "00123", "sis_login_id": "sisik", "section": "ME 301"}
    assert read(save(CANVAS)) == [Student("00123", "Işık, Şule", "", lms)]


def test_moodle_falls_back_on_the_email(save, warned):
    header = "First name,Last name,ID number,Email address\n"
    assert read(save(header + "Ann,Lee,,ann@example.edu\n"))[0].id == "ann@example.edu"
    students = read(save(header + "Ann,Lee,,ann@example.edu\nBo,Kim,7,bo@example.edu\n"), warned.append)
    assert [student.id for student in students] == ["ann@example.edu", "7"]
    assert "row 2" in warned[0]


def test_languages(save):
    rows = "1,A,Türkçe\n2,B,ENGLISH\n3,C,en + tr\n4,D,\n5,E,İngilizce\n"
    assert [s.language for s in read(save("student_id,name,Dil\n" + rows))] == ["tr", "en", "tr+en", "", "en"]


def test_a_total_is_not_a_student_and_a_guard_is_not_a_name(save, warned):
    assert read(save("student_id,name\n'-1,'=Ann\nToplam: 1,\n"), warned.append) == [Student("-1", "=Ann")]
    assert "row 3" in warned[0]


def test_the_id_column_can_be_named(save):
    assert read(save("Liste\nSicil,Ad\n7,Ann\n"), id_column="SİCİL") == [Student("7", "Ann")]


@pytest.mark.parametrize(
    ("text", "id_column", "message"),
    [
        ("student_id,name\na7,A\n8,B\nA7,C\n", None, "rows 2 and 4"),
        ("student_id,name\n2.01E+07,A\n", None, "row 2.*scientific notation"),
        ("student_id,name\n,A\n7,B\n", None, "row 2.*no id"),
        ("student_id,name\n", None, "no students"),
        ("student_id,name,language\n7,A,de\n", None, "row 2.*language"),
        ("student_id,Öğrenci No,name\n7,8,A\n", None, "--id-column"),
        ("TC Kimlik No,Ad\n11111111110,A\n", None, "--id-column"),
        ("TC Kimlik No,Ad\n11111111110,A\n", "tc kimlik no", "national"),
        ("Sicil,Ad\n7,A\n", "Sicl", "did you mean 'Sicil'"),
    ],
)
def test_refusals(save, text, id_column, message):
    with pytest.raises(ExamgenError, match=message):
        read(save(text), id_column=id_column)


MATCHER = IdMatcher(
    [
        Student("00123", "Şule Işık", lms={"email": "sule@example.edu", "section": "5"}),
        Student("B2023İ7", "Ann Lee"),
        Student("20230002", "İlker Çağlar"),
        Student("045", "Bo Kim"),
        Student("0045", "Cy Fox"),
    ]
)


@pytest.mark.parametrize(
    ("typed", "found"),
    [
        *[(typed, "00123") for typed in ("123", "123.0", "0123", " SULE@example.edu", "sule")],
        *[(typed, "20230002") for typed in ("20.230.002", "2023 0002", "20230002@example.edu")],
        ("b2023i7", "B2023İ7"),
        ("045", "045"),
        *[(typed, None) for typed in ("45", "5", "", "0", "124", "sule@elsewhere.example")],
    ],
)
def test_finding_an_id(typed, found):
    assert MATCHER.find(typed) == found


def test_near_ids():
    assert MATCHER.near("20230020") == MATCHER.near("2023002") == MATCHER.near("çağlar ilker") == ["20230002"]
    assert set(MATCHER.near("45")) == {"045", "0045"}
    assert MATCHER.near("999") == []
