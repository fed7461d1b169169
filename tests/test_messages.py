"""Every error, warning and note can be told in Turkish, and on the desk without flags or commands."""

import ast
import json
import pickle
import re
import string
import tomllib
from collections import Counter, defaultdict
from functools import cache
from pathlib import Path

import pytest

import examgen
from examgen import places, resources
from examgen.errors import ExamgenError, listing
from examgen.messages import Message, all_of, bilingual, catalogue, from_json, to_json, translated
from examgen.reading.files.memory import MemoryTable
from examgen.reading.marks import read_marks
from examgen.reading.roster import read_roster

PACKAGE = Path(examgen.__file__).parent
CHECKED = ("reading/", "storage/", "scanning/", "grading/", "results/", "exchange/reports/", "exchange/gradebooks.py")
FLAG_OR_COMMAND = re.compile(
    r"(?<!\w)--[a-z]|\bexamgen (build|check|demo|desk|export|grade|init|list|new|preview|scan|solve)\b"
)
# What is shown of a call: its arguments at these positions, and those with these names.
SHOWN = {
    "ExamgenError": ([0], ["cause", "where", "fix"]),
    "OutOfRange": ([0], ["cause", "where", "fix"]),
    "at": ([0], []),
    "warn": ([0], []),
    "warn_of": ([0, 1], []),
    "tell": ([0], []),
    "progress": ([0], []),
}


@cache
def modules():
    paths = sorted(PACKAGE.rglob("*.py"))
    return {path.relative_to(PACKAGE).as_posix(): ast.parse(path.read_text("utf-8")) for path in paths}


def called(node):
    """The name that a node calls, such as `warn` for `self._warn(...)`."""
    if not isinstance(node, ast.Call):
        return ""
    return getattr(node.func, "id", getattr(node.func, "attr", "")).lstrip("_")


@cache
def message_calls():
    return [(name, node) for name, tree in modules().items() for node in ast.walk(tree) if called(node) == "Message"]


@cache
def templates():
    """For each template, the names of the values of each call that has it."""
    found = defaultdict(list)
    for _, call in message_calls():
        if isinstance(call.args[0], ast.Constant):
            found[call.args[0].value].append({keyword.arg for keyword in call.keywords})
    return dict(found)


def blanks(template):
    return {name for _, name, _, _ in string.Formatter().parse(template) if name is not None}


def without_blanks(template):
    return " ".join(text for text, *_ in string.Formatter().parse(template))


def has_words(text):
    return bool(re.search("[A-Za-z]{2}", text))


def bare_texts(tree):
    """The lines of the texts that are shown to a user and cannot be translated."""
    module_values = assigned(tree.body)
    functions = [node for node in ast.walk(tree) if isinstance(node, ast.FunctionDef)]
    lines = set()
    for function in functions:
        values = module_values | assigned(ast.walk(function))
        for call in (node for node in ast.walk(function) if called(node) in SHOWN):
            positions, names = SHOWN[called(call)]
            shown = [argument for position, argument in enumerate(call.args) if position in positions]
            shown += [keyword.value for keyword in call.keywords if keyword.arg in names]
            lines |= {part.lineno for argument in shown for part in bare_parts(argument, values)}
    return sorted(lines)


def assigned(nodes):
    values = defaultdict(list)
    for node in nodes:
        if isinstance(node, ast.Assign) and isinstance(node.targets[0], ast.Name):
            values[node.targets[0].id].append(node.value)
        elif isinstance(node, ast.AnnAssign) and isinstance(node.target, ast.Name):
            values[node.target.id].append(node.value)
        elif isinstance(node, ast.AugAssign) and isinstance(node.target, ast.Name):
            values[node.target.id].append(node)
    return dict(values)


def bare_parts(node, values):
    """Follows a variable to what it was given. Adding or formatting messages makes a plain text of them."""
    match node:
        case ast.Constant(str(text)) if has_words(text):
            yield node
        case ast.JoinedStr() | ast.BinOp(op=ast.Add()) | ast.AugAssign(op=ast.Add()):
            yield node
        case ast.Call(ast.Attribute(ast.Constant(), "join" | "format")):
            yield node
        case ast.IfExp(_, first, second):
            yield from bare_parts(first, values)
            yield from bare_parts(second, values)
        case ast.BoolOp(_, choices):
            for choice in choices:
                yield from bare_parts(choice, values)
        case ast.Name(name):
            others = {other: given for other, given in values.items() if other != name}
            for value in values.get(name, []):
                yield from bare_parts(value, others)


def test_every_template_is_a_literal():
    computed = [
        f"{name}:{call.lineno}"
        for name, call in message_calls()
        if name != "messages.py" and not isinstance(call.args[0], ast.Constant)
    ]
    assert computed == []


def test_every_template_with_words_has_turkish():
    worded = [template for template in templates() if has_words(without_blanks(template))]
    assert len(worded) > 200
    assert [template for template in worded if "tr" not in catalogue().get(template, {})] == []


def test_every_blank_is_given_a_value():
    """In the template and in its translations, which may leave one out."""
    unfilled = [
        text
        for template, calls in templates().items()
        for text in (template, *catalogue().get(template, {}).values())
        if not all(blanks(text) <= names for names in calls)
    ]
    assert unfilled == []


def test_the_catalogue_has_nothing_unused_or_twice():
    files = (resources.TEMPLATES / "messages").glob("*.toml")
    counts = Counter(template for path in files for template in tomllib.loads(path.read_text("utf-8")))
    assert [template for template, count in counts.items() if count > 1] == []
    assert [template for template in counts if template not in templates()] == []
    assert {language for own in catalogue().values() for language in own} == {"en", "tr"}


def test_the_desk_names_no_flag_or_command():
    shown = [catalogue().get(template, {}).get(code, template) for template in templates() for code in ("en", "tr")]
    assert [text for text in shown if FLAG_OR_COMMAND.search(text)] == []


def test_no_error_or_warning_is_a_bare_text():
    checked = {name: tree for name, tree in modules().items() if name.startswith(CHECKED)}
    assert [f"{name}:{line}" for name, tree in checked.items() for line in bare_texts(tree)] == []


@pytest.mark.parametrize(
    "statement",
    [
        'raise ExamgenError("it is empty")',
        'raise ExamgenError(cause, where=f"{path}, row {row}")',
        'fix = "delete it"; raise ExamgenError(cause, fix=fix)',
        'self._warn(cause if known else "it is unknown")',
        "listener.tell(first + second)",
        'warn("; ".join(causes))',
    ],
)
def test_a_bare_text_is_found(statement):
    assert bare_texts(ast.parse(f"def f():\n    {statement}")) == [2]


def test_a_message_survives_a_worker_and_a_json_file():
    message = all_of([places.rows(Path("a.csv"), [2, 1200]), listing(range(1000, 3000), 1), bilingual("yes", "evet")])
    for copy in (message, pickle.loads(pickle.dumps(message)), from_json(json.loads(json.dumps(to_json(message))))):
        assert copy == "a.csv, rows 2 and 1200 and 1000 and 1,999 more and yes"
        assert translated(copy, "tr") == "a.csv, satır 2 ve 1200 ve 1000 ve 1.999 tane daha ve evet"
        assert ExamgenError("", where=copy).place == {"file": Path("a.csv"), "row": 2}


def test_a_users_braces_and_words_stay_as_they_are():
    assert translated(listing(["{0}", "remove it", Message("remove it")]), "tr") == "{0}, remove it, siliniz"


def test_an_option_is_a_place_that_the_desk_does_not_print():
    error = ExamgenError("", where=places.option("--drop"))
    assert (error.where, error.place) == ("--drop", {"option": "--drop"})
    assert translated(error.where, "en") == translated(error.where, "tr") == ""


def test_a_rosters_fault_has_its_place_and_both_wordings(tmp_path):
    path = tmp_path / "class.csv"
    path.write_text("student_id,name\n9901,Ada Deneme\n,Can Deneme\n9903,Ece Deneme\n", "utf-8")
    with pytest.raises(ExamgenError) as raised:
        read_roster(path, warn=print)
    error = raised.value
    assert error.place == {"file": path, "row": 3}
    assert translated(error.cause, "tr") == "'Can Deneme' için öğrenci numarası yazılmamış"
    assert error.fix == "fill it in, delete the row, or name another column with --id-column"
    assert translated(error.fix, "en") == "fill it in, delete the row, or choose another column of student numbers"


def test_a_table_in_memory_may_have_a_name_in_each_language():
    table = MemoryTable(bilingual("the marks", "puanlar"), [["student_id", "item", "points"], ["9901", "Q1.M", "x"]])
    with pytest.raises(ExamgenError) as raised:
        read_marks(table, warn=print)
    assert raised.value.where == "the marks, row 2"
    assert translated(raised.value.where, "tr") == "puanlar, satır 2"
