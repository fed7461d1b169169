"""Who is let in, which files go out, and which come in."""

import pytest

from examgen.web import uploads
from tests.helpers import RIGHT, snapshot
from tests.web.visitor import HOST, SECRET, Visitor, upload

ROSTER = "student_id,name\n9901,Ada Deneme\n"


@pytest.mark.parametrize("address", ["/", "/static/desk.css", "/exam/~/compose", f"/{SECRET[:-1]}/", "/ğ/"])
def test_nothing_is_served_without_the_secret(desk, address):
    response = desk.fetch(address)
    assert response.status_code == 403
    assert SECRET not in response.text


@pytest.mark.parametrize(
    ("headers", "status"),
    [
        ({}, 200),
        ({"Host": "localhost:8123", "Origin": "http://localhost:8123"}, 200),
        ({"Host": "other.example:8123"}, 403),
        ({"Host": "127.0.0.1:8124"}, 403),
        ({"Origin": "http://other.example"}, 403),
        ({"Origin": "http://127.0.0.1:8124"}, 403),
        ({"Origin": "null"}, 403),
    ],
)
def test_host_and_origin(desk, headers, status):
    assert desk.fetch(f"/{SECRET}/", headers=headers).status_code == status


def test_a_form_from_another_site_changes_nothing(desk, exam):
    before = snapshot(exam.root)
    fields = {"title": "Final", "language": "en"}
    desk.fetch(f"/{SECRET}/new", method="POST", data=fields, headers={"Origin": "http://other.example"})
    assert snapshot(exam.root) == before
    desk.fetch(f"/{SECRET}/new", method="POST", data=fields, headers={"Origin": f"http://{HOST}"})
    assert (exam.root / "Final" / "exam.toml").exists()


def test_only_tables_pdfs_and_pictures_of_the_folder_go_out(tmp_path, tmp_path_factory, exam):
    outside = tmp_path_factory.mktemp("outside")
    (outside / "private.csv").write_text("private")
    (tmp_path / "link.csv").symlink_to(outside / "private.csv")
    (tmp_path / "linked").symlink_to(outside)
    exam.build()
    desk = Visitor(tmp_path)
    assert desk.fetch("file/roster.csv").data == exam.roster.read_bytes()
    up = f"../{outside.name}/private.csv"
    refused = ["link.csv", "linked/private.csv", up, up.replace("/", "%2F"), up.replace("/", "%5C")]
    for name in [*refused, "exam.toml", "out/exam.json", "lever/model.py"]:
        assert desk.fetch(f"file/{name}").status_code in (403, 404), name


def test_nothing_is_written_through_a_link(desk, exam, tmp_path_factory):
    outside = tmp_path_factory.mktemp("outside")
    exam.build()
    page = desk.ask("collect")
    (exam.root / "answers").symlink_to(outside)
    page.send("/collect", {"files": upload("a.csv", "student_id,Q1.M\ns1,400\n")})
    assert list(outside.iterdir()) == []


@pytest.mark.parametrize("name", ["model.py", "exam.toml", "page.html", "list.csv.py", "list"])
def test_no_code_comes_in(desk, exam, name):
    exam.build()
    before = snapshot(exam.root)
    assert desk.ask("print").send("/class-list", {"list": upload(name, ROSTER)}).field == "list"
    assert desk.ask("collect").send("/collect", {"files": upload(name, ROSTER)}).field == "files"
    assert snapshot(exam.root) == before


def test_a_problem_is_not_taken_by_its_path(desk, exam):
    before = exam.file.read_bytes()
    assert "cannot do that" in desk.ask("compose").send("/compose", {"action": "add:../lever"}).text
    assert exam.file.read_bytes() == before


@pytest.mark.parametrize(
    ("sent", "kept"),
    [
        ("../../up.csv", "up.csv"),
        ("C:/x/Şube 1.CSV", "Şube 1.csv"),
        ("con.csv", "_con.csv"),
        ("a<b>.csv", "a_b_.csv"),
    ],
)
def test_a_files_name_is_only_a_name(desk, exam, sent, kept):
    exam.build()
    desk.ask("collect").send("/collect", {"files": upload(sent, "student_id,Q1.M\ns1,400\n")})
    assert [path.name for path in (exam.root / "answers").iterdir()] == [kept]


def test_the_size_of_an_upload_is_limited(desk, exam, monkeypatch):
    page = desk.ask("print")
    monkeypatch.setattr(uploads, "_LARGEST_TABLE", len(ROSTER) - 1)
    assert "too large" in page.send("/class-list", {"list": upload("list.csv", ROSTER)}).text
    huge = {"CONTENT_LENGTH": str(uploads.LARGEST_REQUEST + 1)}
    sent = desk.fetch("print/class-list", method="POST", data={"list": upload("a.csv", "")}, environ_overrides=huge)
    assert sent.status_code == 413
    assert not list(exam.root.glob("class-list*")) + list(exam.root.glob(".upload*"))


def test_a_students_text_stays_text(desk, exam):
    markup = '"><script>alert(1)</script>{{ 7 * 7 }}'
    exam.enrol([{"student_id": "s1", "name": markup}])
    exam.grade({"s1": RIGHT | {"Q1.M": markup}})
    desk.ask("marking/item?item=Q1.M").send("/marking/item", {"points": "1", "comment": markup})
    for screen in ("print", "typing", "marking/item?item=Q1.M&all=1", "results", "student?id=s1"):
        page = desk.ask(screen)
        assert markup in page.text, screen
        assert page.tree.xpath("//script[not(@src)]") == [], screen
