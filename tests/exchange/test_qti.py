"""The package is read, and answers are marked, by Canvas's rules."""

import math
import zipfile
from types import SimpleNamespace
from xml.etree import ElementTree

import pytest

import examgen


def tree(archive, name):
    root = ElementTree.fromstring(archive.read(name))
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]
    return root


def field(item, label):
    return next(f.findtext("fieldentry") for f in item.iter("qtimetadatafield") if f.findtext("fieldlabel") == label)


def is_right(item, typed):
    """Every range counts in full, and what was typed is first rounded to four decimals."""
    ranges = [(float(rule.findtext("vargte")), float(rule.findtext("varlte"))) for rule in item.iter("conditionvar")]
    return any(low <= round(typed, 4) <= high for low, high in ranges)


@pytest.fixture(scope="module")
def quiz(rod_exam, tmp_path_factory):
    exported = examgen.export(rod_exam.folder, tmp_path_factory.mktemp("qti") / "quiz.zip", to="qti")
    with zipfile.ZipFile(exported.file) as archive:
        manifest = tree(archive, "imsmanifest.xml")
        name = manifest.find("resources/resource[@type='imsqti_xmlv1p2']/file").get("href")
        assessment = tree(archive, name).find("assessment")
        groups = {group.get("title"): group for group in assessment.findall("section/section")}
        yield SimpleNamespace(exported=exported, archive=archive, manifest=manifest, root=assessment, groups=groups)


def variants(quiz, name):
    return [(item, item.get("title").split()[1]) for item in quiz.groups[name].findall("item")]


def test_the_manifest_lists_every_file(quiz, rod_exam):
    listed = [file.get("href") for file in quiz.manifest.iter("file")]
    assert sorted([*listed, "imsmanifest.xml"]) == sorted(quiz.archive.namelist())
    settings = tree(quiz.archive, f"{quiz.root.get('ident')}/assessment_meta.xml")
    assert settings.findtext("title") == quiz.root.get("title") == rod_exam.title
    assert not any(".." in name for name in listed)


def test_each_item_is_a_group_from_which_one_variant_is_drawn(quiz, rod_exam):
    assert list(quiz.groups) == list(dict.fromkeys(name for name, _ in rod_exam.key))
    for name, group in quiz.groups.items():
        assert group.findtext("selection_ordering/selection/selection_number") == "1"
        for item, variant in variants(quiz, name):
            points = rod_exam.key[name, variant]["points"]
            assert group.findtext(".//points_per_item") == field(item, "points_possible") == points
    assert len({item.get("ident") for item in quiz.root.iter("item")}) == quiz.exported.questions == 60


def test_every_item_can_be_solved_alone(quiz, rod_exam, page):
    for name in quiz.groups:
        for item, variant in variants(quiz, name):
            shown = page(item.findtext("presentation/material/mattext"))
            for given, value in rod_exam.givens[name[:2], variant].items():
                assert rf"\({given}={value:g}\," in shown.text
            assert rod_exam.awkward in shown.text and "b" not in shown.tags
            (image,) = shown.images
            assert quiz.archive.read(image).startswith(b"\x89PNG")


@pytest.mark.parametrize(
    ("name", "factor", "unit"),
    [("sigma", 1, r"\(\,\mathrm{MPa}\)"), ("delta", 1e3, r"\(\,\mathrm{\mu m}\)"), ("epsilon", 1e3, "10^{-3}")],
)
def test_numbers_are_marked_as_key_csv_says_in_a_unit_that_outlasts_rounding(quiz, rod_exam, page, name, factor, unit):
    for item, variant in variants(quiz, f"Q1.{name}"):
        row = rod_exam.key[f"Q1.{name}", variant]
        key, tolerance = factor * float(row["value"]), factor * float(row["tolerance"])
        assert field(item, "question_type") == "numerical_question"
        assert unit in page(item.findtext("presentation/material/mattext")).text.rpartition("?")[2]
        assert [is_right(item, key + k * tolerance) for k in (-1.3, -0.7, 0, 0.7, 1.3)] == [0, 1, 1, 1, 0]
        assert is_right(item, -key) == (name == "sigma")


def test_a_valid_method_is_right_and_a_slip_is_wrong(quiz, rod_exam):
    for item, variant in variants(quiz, "Q1.sigma"):
        given = rod_exam.givens["Q1", variant]
        assert is_right(item, 4000 * given["F"] / (3 * given["d"] ** 2))
        assert not is_right(item, 1000 * given["F"] / (math.pi * given["d"] ** 2))


def test_counts_and_choices(quiz, rod_exam, page):
    for item, variant in variants(quiz, "Q1.N"):
        count = math.ceil(rod_exam.givens["Q1", variant]["F"] / 4)
        assert [is_right(item, count + off) for off in (-1, 0, 0.01)] == [0, 1, 0]
    for item, variant in variants(quiz, "Q1.size"):
        options = {o.get("ident"): page(o.findtext("material/mattext")).text for o in item.iter("response_label")}
        (right,) = (options[rule.text] for rule in item.iter("varequal"))
        assert right.startswith("light" if rod_exam.givens["Q1", variant]["F"] < 18 else "heavy")
        assert f"light: {rod_exam.awkward}" in options.values()


def test_formulas_and_drawings_are_left_to_a_person(quiz):
    kinds = [field(quiz.groups[name].find("item"), "question_type") for name in ("Q1.rule", "Q1.sketch")]
    assert kinds == ["essay_question", "file_upload_question"]


def test_nothing_private_is_exported(quiz, rod_exam):
    content = b"".join(map(quiz.archive.read, quiz.archive.namelist()))
    assert not [secret for secret in rod_exam.secrets if secret.encode() in content]


def test_warnings_say_what_canvas_cannot_do(quiz):
    said = "\n".join(quiz.exported.warnings)
    for words in ("follow-through", "partial credit", "other numbers", "Q1.rule", "Q1.delta is asked in µm"):
        assert words in said
