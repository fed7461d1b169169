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


HEADINGS = {  # a header, and a row with {id}, {first} and {last}
    "Canvas class roster": ("Student Name,Student ID,Student SIS ID,Email", "{first} {last},8{id},{id},{id}@x.edu"),
    "Canvas analytics": ("Full name,Canvas user id,Email,SIS Id", "{first} {last},8{id},{id}@x.edu,{id}"),
    "Canvas groups": (
        "name,canvas_user_id,user_id,login_id,sections,group_name,canvas_group_id,group_id",
        "{first} {last},8{id},{id},u{id},Section: 2,A,5,",
    ),
    "Canvas people": ("Name,Login ID,SIS ID,Section,Role", "{first} {last},u{id},{id},A,Student"),
    "Brightspace": (
        "OrgDefinedId,Username,Last Name,First Name,End-of-Line Indicator",
        "#{id},#u{id},{last},{first},#",
    ),
    "Brightspace class list": ("Name,Username,Org Defined ID,Role", "{first} {last},u{id},{id},Learner"),
    "Gradescope": ("First Name,Last Name,SID,Email,Role,Section", "{first},{last},{id},{id}@x.edu,Student,A"),
    "Blackboard": (
        "Last Name,First Name,Username,Student ID,Last Access,Availability",
        "{last},{first},u{id},{id},2027-01-05 10:00:00,Yes",
    ),
    "Moodle": ("Ad,Soyad,Kimlik numarası,Kurum,E-posta adresi", "{first},{last},{id},,{id}@x.edu"),
    "Moodle page": ("First name / Last name,ID number,Roles,Status", "{first} {last},{id},Student,Active"),
    "OBS": (
        "Sıra No;T.C. Kimlik Numarası;Öğr. No;Adı;Soyadı;Alış Tipi;Devam Durumu",
        "{row};11111111110;{id};{first};{last};Alttan;Devamlı",
    ),
    "a row number under No": ("No;Numara;Ad Soyad", "{row};{id};{first} {last}"),
    "a national id under Kimlik No": ("Kimlik No;Numara;Ad Soyad", "11111111110;{id};{first} {last}"),
    "two languages": ("Öğrenci No / Student ID;Ad Soyad / Full Name", "{id};{first} {last}"),
    "our own id beside Canvas's": ("student_id,name,sis_id", "{id},{first} {last},8{id}"),
    "no header": ("", "{id}\t{first}\t{last}"),
    "no header under a title": ("MAK 301 Sınıf Listesi", "{row};11111111110;{id};{first} {last};Makine;Aktif"),
    "no header, the name first": ("", "{first} {last},{id},{id}@x.edu"),
    "no header and no delimiter": ("", "{id} {first} {last}"),
}


def rows(row):
    people = [(student_id, *name.split()) for student_id, name in CLASS]
    return "".join(row.format(row=n, id=i, first=a, last=b) + "\n" for n, (i, a, b) in enumerate(people, 1))


def who(students):
    return [(student.id, student.name) for student in students]


@pytest.mark.parametrize("system", HEADINGS)
def test_each_system_gives_the_student_number(save, system):
    header, row = HEADINGS[system]
    told = []
    students = read_roster(save(f"{header}\n{rows(row)}"), warn=pytest.fail, tell=told.append)
    assert who(students) == CLASS
    assert "11111111110" not in repr([students, students.other_columns])
    assert "such as 00123 for Şule Işık" in told[-1]


def test_the_column_that_was_taken_is_told(save):
    told = []
    read_roster(save("Student ID,Student SIS ID,Student Name\n88,007,Ann\n"), warn=pytest.fail, tell=told.append)
    assert told == ["The student numbers are from the column 'Student SIS ID', such as 007 for Ann."]


def test_canvas(save, warned):
    lms = {"canvas_id": "501", "sis_user_id": "00123", "sis_login_id": "sisik", "section": "ME 301"}
    assert read(save(CANVAS), warned.append) == [Student("00123", "Işık, Şule", "", lms)]
    assert ["Student, Test (a test student)" in warning for warning in warned] == [True]


def test_canvas_without_sis_ids_says_whose_number_is_taken(save, warned):
    assert read(save("Student Name,Student ID,Student SIS ID\nAnn,88,\n"), warned.append)[0].id == "88"
    assert "Canvas's own number" in warned[0]


def test_eleven_digits_under_kimlik_numarasi(save, warned):
    text = "Ad,Kimlik numarası,E-posta adresi\nAnn,{},ann@example.edu\n".format
    students = read(save(text("10000000146")), warned.append)
    assert students == [Student("ann@example.edu", "Ann", lms={"email": "ann@example.edu"})]
    assert "national ids" in warned[0]
    with pytest.raises(ExamgenError, match="national"):
        read(save(text("10000000146")), id_column="Kimlik numarası")
    assert read(save(text("20230601045")), id_column="Kimlik numarası")[0].id == "20230601045"


@pytest.mark.parametrize(
    ("heading", "stays", "goes"),
    [
        *[("Role", "Student", role) for role in ("Instructor", "TA", "Non-editing teacher", "TeacherEnrollment")],
        *[("Rol", "Öğrenci", role) for role in ("Öğretim Üyesi", "ASİSTAN", "Arş. Gör.", "Eğitimci")],
        *[("Status", "**Web Registered**", status) for status in ("Dropped", "Withdrawn (W)", "inactive")],
        *[("Durumu_0833AB", "Aktif", status) for status in ("Pasif", "Dersten Çekildi", "Kaydı Silindi", "Bıraktı")],
        ("Roles", '"Student, Grader"', '"Teacher, Manager"'),
        ("Öğrencilik Durumu", "", "Kayıt Dondurma"),
        ("Alış Tipi", "Yükseltme", "Çekildi"),
        ("Availability", "Yes", "No"),
        ("Suspended", "", "Yes"),
    ],
)
def test_staff_and_dropped_students_get_no_paper(save, warned, heading, stays, goes):
    text = f"student_id,name,{heading}\n701,Ann,{stays}\n702,Bo Kim,{goes}\n,Cy Fox,{goes}\n"
    assert who(read(save(text), warned.append)) == [("701", "Ann")]
    assert [("702 Bo Kim" in warning, "Cy Fox" in warning) for warning in warned] == [(True, True)]


@pytest.mark.parametrize("status", ["Devamsız", "Waitlisted", "Not dropped", "Student Assistant", "D", "No"])
def test_a_status_in_doubt_removes_nobody(save, warned, status):
    assert who(read(save(f"student_id,name,Status\n701,Ann,{status}\n"), warned.append)) == [("701", "Ann")]
    assert f"701 Ann (Status: {status})" in warned[0]


def test_a_student_in_two_sections_is_one_student(save):
    text = 'id,name,Section,Status,Dil\n71,Ann Lee,A,Dropped,\n71,Ann Lee,B,,\n72,Bo,B,,\n71,"LEE, Ann",Lab,,en\n'
    assert read(save(text)) == [
        Student("71", "Ann Lee", "en", {"section": "B"}),
        Student("72", "Bo", "", {"section": "B"}),
    ]


@pytest.mark.parametrize(
    "footer",
    [
        "Kız Öğrenci Sayısı :;2;1",
        ";Toplam;2",
        ";2;Toplam",
        "Toplam;20230099;",
        ";;Overall average",
        ";Dersin Öğretim Üyesi;Prof. Dr. Örnek Hoca",
        ";;Doç. Dr. Örnek Hoca",
        ";İmza;Tarih",
        "İmza:;;\n;;Örnek Hoca",
        "Gözetmen;;Örnek Hoca",
        ";12.01.2027;Sayfa 1/1",
        ";MAK 301;",
        ";Count;2",
        ";Hazırlayan;Örnek Hoca",
        "Sınava giren:;....;Girmeyen:\n;Örnek Hoca;Deneme Hoca",
        "Bu belge elektronik ortamda üretilmiştir;;",
    ],
)
def test_footers_get_no_paper(save, warned, footer):
    text = "Sıra No;Öğrenci No;Adı Soyadı\n" + rows("{row};{id};{first} {last}") + footer
    assert who(read(save(text), warned.append)) == CLASS
    assert ["row 4" in warning for warning in warned] == [True]


def test_the_titles_of_a_second_page_get_no_paper(save, warned):
    top = "ÖRNEK ÜNİVERSİTESİ;;\nDers;MAK301;Makine Elemanları\nS.No;Öğrenci No;Adı Soyadı\n"
    assert who(read(save(rows(top + "{row};{id};{first} {last}")), warned.append)) == CLASS
    assert "MAK301" in warned[0]


def test_an_odd_student_is_no_footer(save):
    text = "id,name,note\n20230001,Ann Page,\n20230002,Total Bo,\n7,Proctor,Extra time: 20\nerasmus,Dr Cy,\n"
    assert [student.id for student in read(save(text))] == ["20230001", "20230002", "7", "erasmus"]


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
        ("student_id,name\n7,A\n7,B\n", None, "'7' is there twice, for 'A' and 'B'"),
        ("student_id,name,language\n7,A,tr\n7,A,en\n", None, "two languages"),
        ("Sicil,Kişi\n7001,Ann Lee\n", None, "--id-column"),
        ("88201,009901,Ann Lee\n88202,009902,Bo Kim\n", None, "no header"),
        ("11111111110,Ann Lee\n", None, "no header"),
        ("name,SIS ID,Section\nAnn,701,Section: 2\nBo,,Section: 2\n", None, "'Bo' has no id"),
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
        *[(typed, "00123") for typed in ("123", "#00123", "123.0", "0123", " SULE@example.edu", "sule")],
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


def test_a_column_headed_student_may_hold_the_numbers(save):
    students = read(save("No;Öğrenci;Adı Soyadı\n1;00123;Şule Işık\n2;20230002;İlker Çağlar\n"))
    assert [(student.id, student.name) for student in students] == CLASS


def test_row_numbers_are_not_taken_silently_beside_better_ones(save, warned):
    read(save("No;Kod;Ad Soyad\n1;00123;Şule Işık\n2;20230002;İlker Çağlar\n"), warned.append)
    assert "'No' only counts the rows" in warned[0]
    assert "'Kod'" in warned[0]


def test_a_note_can_say_that_a_student_has_left(save, warned):
    rows = "1,Ann (Annie),reader\n2,Bo (dropped),\n3,Cem - Kaydı Silindi,\n4,Dee,Withdrawn\n5,Ed (W),W\n"
    students = read(save(f"student_id,name,notes\n{rows}"), warned.append)
    assert [student.id for student in students] == ["1", "5"]
    assert all(name in warned[0] for name in ("Bo", "Cem", "Dee"))
