"""A QTI 1.2 package for Canvas: a group for each item, from which every student gets one variant."""

import hashlib
import math
from typing import BinaryIO, NamedTuple
from xml.etree.ElementTree import Element, tostring
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

from examgen import units
from examgen.exams.record import Item, Question
from examgen.exchange.quiz import BY_HAND, MAX_VARIANTS, Quiz, Version, add
from examgen.messages import Message
from examgen.storage.csvfile import number
from examgen.storage.sealed import ROOM

_PICTURES = "figures"
_TYPES = {"choice": "multiple_choice_question", "formula": "essay_question", "manual": "file_upload_question"}
_LEAST_WIDTH = 2e-4  # Canvas rounds what a student types to four decimals
_SMALLER = {"m": "mm", "mm": "µm", "rad": "mrad", "MN": "kN", "kN": "N", "GPa": "MPa", "MPa": "kPa", "kPa": "Pa"}
_RESPONSE = "response1"


class Scale(NamedTuple):
    """How a number is asked so that it outlasts Canvas's rounding: in units of 10^-`left` `unit`."""

    power: int  # of ten, by which the answers grow
    unit: str
    left: int  # the part of that power which the smaller unit does not cover


def scale(question: Question, item: Item) -> Scale:
    if item.kind != "number":
        return Scale(0, item.unit, 0)
    least = min(question.tolerances[item.name][:MAX_VARIANTS])
    power = 3 * max(0, math.ceil(math.log10(_LEAST_WIDTH / least) / 3))
    if not power:
        return Scale(0, item.unit, 0)
    unit = _SMALLER.get(item.unit, item.unit)
    return Scale(power, unit, power - round(math.log10(units.unit(item.unit).factor / units.unit(unit).factor)))


def write(quiz: Quiz, file: BinaryIO) -> int:
    """Returns the number of questions."""
    name, count = _name(quiz), 0
    pictures: dict[str, bytes] = {}
    root = Element("questestinterop", xmlns="http://www.imsglobal.org/xsd/ims_qtiasiv1p2")
    groups = add(add(root, "assessment", ident=name, title=quiz.title), "section", ident="root_section")
    for view in quiz.views:
        versions = list(quiz.versions(view))
        pictures |= {f"{_PICTURES}/{v.picture.name}": v.picture.png for v in versions if v.picture}
        for item in view.question.items:
            _group(groups, f"{name}_{len(groups) + 1}", item, versions, quiz)
            count += len(versions)
    questions, settings = f"{name}/{name}.xml", f"{name}/assessment_meta.xml"
    documents = {
        "imsmanifest.xml": _manifest(name, questions, settings, list(pictures)),
        questions: root,
        settings: _settings(name, quiz),
    }
    files = {path: tostring(tree, encoding="UTF-8", xml_declaration=True) for path, tree in documents.items()}
    with ZipFile(file, "w") as archive:
        archive.comment = ROOM
        for path, content in (files | pictures).items():
            entry = ZipInfo(path)  # undated, so that the same quiz gives the same bytes
            entry.create_system, entry.external_attr = 3, 0o100644 << 16
            archive.writestr(entry, content, ZIP_DEFLATED)
    return count


def _name(quiz: Quiz) -> str:
    """Canvas takes a quiz with a known identifier for an update, so each exam and language has its own."""
    languages = [wording.language for wording in quiz.views[0].languages.wordings]
    source = [quiz.title, *languages, *quiz.record.variants, *(item.id for item in quiz.record.items)]
    return "examgen_" + hashlib.sha256("\n".join(source).encode()).hexdigest()[:16]


def _group(groups: Element, name: str, item: Item, versions: list[Version], quiz: Quiz) -> None:
    group = add(groups, "section", ident=name, title=item.id)
    selection = add(group, "selection_ordering/selection")
    add(selection, "selection_number", "1")
    add(selection, "selection_extension/points_per_item", number(item.points))
    power, unit = _asked_in(item, versions, quiz) if item.kind == "number" else (0, "")
    for index, version in enumerate(versions, 1):
        element = add(group, "item", ident=f"{name}_{index}", title=f"{item.id} {version.code}")
        fields = add(element, "itemmetadata/qtimetadata")
        kind = "essay_question" if _is_essay(item) else _TYPES.get(item.kind, "numerical_question")
        for label, entry in (("question_type", kind), ("points_possible", number(item.points))):
            field = add(fields, "qtimetadatafield")
            add(field, "fieldlabel", label)
            add(field, "fieldentry", entry)
        shown = add(element, "presentation")
        add(shown, "material/mattext", f"<div>{version.alone(item, _PICTURES, unit)}</div>", texttype="text/html")
        _response(shown, item, version)
        if item.kind != "manual" or _is_essay(item):
            _marking(add(element, "resprocessing"), item, version, 10**power)


def _is_essay(item: Item) -> bool:
    return item.kind == "manual" and item.answer.form == "essay"


def _asked_in(item: Item, versions: list[Version], quiz: Quiz) -> tuple[int, str]:
    """The power of ten by which an item's answers grow to outlast Canvas's rounding, and their unit as HTML."""
    power, unit, left = scale(versions[0].view.question, item)
    if power:
        words = Message("units of {amount}", amount=f"1e-{left} {unit}".rstrip()) if left else unit
        quiz.warn(
            Message(
                "{item} is asked in {words}, because Canvas rounds typed answers to four decimals.",
                item=item.id,
                words=words,
            )
        )
    return power, versions[0].unit(unit, -left)


def _response(shown: Element, item: Item, version: Version) -> None:
    if item.kind == "choice":
        options = add(add(shown, "response_lid", ident=_RESPONSE, rcardinality="Single"), "render_choice")
        for index, html in enumerate(version.options(item), 1):
            add(add(options, "response_label", ident=str(index)), "material/mattext", html, texttype="text/html")
    elif item.kind != "manual" or _is_essay(item):
        response = add(shown, "response_str", ident=_RESPONSE, rcardinality="Single")
        box = add(response, "render_fib", fibtype="String" if item.kind in BY_HAND else "Decimal")
        add(box, "response_label", ident="answer1")


def _marking(rules: Element, item: Item, version: Version, factor: float) -> None:
    """Canvas gives all of the points for any answer listed, so slips are left out."""
    add(rules, "outcomes/decvar", maxvalue="100", minvalue="0", varname="SCORE", vartype="Decimal")
    if item.kind in BY_HAND:
        add(add(rules, "respcondition", **{"continue": "No"}), "conditionvar/other")
    for answer in (answer for answer in version.answers.get(item.name, ()) if answer.share == 1):
        rule = add(rules, "respcondition", **{"continue": "No"})
        condition = add(rule, "conditionvar")
        if item.kind == "choice":
            add(condition, "varequal", number(answer.value + 1), respident=_RESPONSE)
        else:
            add(condition, "vargte", number(factor * (answer.value - answer.width), 12), respident=_RESPONSE)
            add(condition, "varlte", number(factor * (answer.value + answer.width), 12), respident=_RESPONSE)
        add(rule, "setvar", "100", action="Set", varname="SCORE")


def _settings(name: str, quiz: Quiz) -> Element:
    """Without these, Canvas makes a practice quiz."""
    root = Element("quiz", identifier=name, xmlns="http://canvas.instructure.com/xsd/cccv1p0")
    add(root, "title", quiz.title)
    add(root, "quiz_type", "assignment")
    add(root, "points_possible", number(sum(item.points for item in quiz.record.items)))
    add(root, "allowed_attempts", "1")
    add(root, "show_correct_answers", "false")
    return root


def _manifest(name: str, questions: str, settings: str, pictures: list[str]) -> Element:
    root = Element("manifest", identifier=f"{name}_manifest", xmlns="http://www.imsglobal.org/xsd/imsccv1p1/imscp_v1p1")
    about = add(root, "metadata")
    add(about, "schema", "IMS Content")
    add(about, "schemaversion", "1.1.3")
    add(root, "organizations")
    resources = add(root, "resources")
    quiz = add(resources, "resource", identifier=name, type="imsqti_xmlv1p2")
    add(quiz, "file", href=questions)
    add(quiz, "dependency", identifierref=f"{name}_settings")
    others = [(f"{name}_settings", "associatedcontent/imscc_xmlv1p1/learning-application-resource", settings)]
    others += [(f"{name}_figure{index}", "webcontent", path) for index, path in enumerate(pictures, 1)]
    for identifier, kind, path in others:
        add(add(resources, "resource", identifier=identifier, type=kind, href=path), "file", href=path)
    return root
