"""What pydantic finds wrong with exam.toml, in our own words and with its place."""

import re
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from examgen import places
from examgen.errors import ExamgenError
from examgen.exams import fields
from examgen.messages import Message, any_of


class Refused(ExamgenError, ValueError):
    """What a validator raises; pydantic passes on only a ValueError. One that checks a whole table names the `key`."""

    def __init__(self, cause: str, *, fix: str, key: str = "") -> None:
        super().__init__(cause, fix=fix)
        self.key = key


def explained(fault: Mapping[str, Any], file: Path) -> ExamgenError:
    """One of `ValidationError.errors()`."""
    refused = fault.get("ctx", {}).get("error")
    if isinstance(refused, Refused):
        return ExamgenError(refused.cause, where=_place(file, fault["loc"], refused.key), fix=refused.fix)
    cause, fix = _cause_and_fix(fault)
    return ExamgenError(cause, where=_place(file, fault["loc"], ""), fix=fix)


def _place(file: Path, path: Sequence[str | int], key_at_fault: str) -> Message:
    """`path` is like ("question", 0, "weights", "n")."""
    words = [str(part + 1) if isinstance(part, int) else part for part in path]
    match words:
        case []:
            return Message("{file}", file=file, key=key_at_fault)
        case ["question", number] if key_at_fault:
            return fields.question_key(file, int(number), key_at_fault)
        case ["question", number]:
            return places.question(file, int(number))
        case ["question", number, key, *inner]:
            keys = key if key == "problem" else " ".join([key, *inner])  # there pydantic adds the type that it tried
            return Message("{file}, question {question} {keys}", file=file, question=int(number), key=key, keys=keys)
        case ["group", name, *inner]:
            return group_place(file, name, inner)
    return Message("{file}, {keys}", file=file, key=words[0], keys=" ".join(words))


def group_place(file: Path, name: str, inner_keys: Sequence[str] = ()) -> Message:
    return Message("{file}, group {name}", file=file, name=" ".join([name, *inner_keys]), key=f"group.{name}")


def _cause_and_fix(fault: Mapping[str, Any]) -> tuple[Message, Message]:
    value = fault["input"]
    limits = fault.get("ctx", {})
    match fault["type"]:
        case "missing" if fault["loc"] == ("question",):
            return Message("this key is missing"), Message("add a [[question]]; `examgen init` writes an example")
        case "missing":
            return Message("this key is missing"), Message("add it; `examgen init` writes an example")
        case "too_short" if fault["loc"] == ("question",):
            return Message("the exam has no questions"), Message("add a [[question]]; `examgen init` writes an example")
        case "too_short" if isinstance(value, list):
            return Message("this list is empty"), Message("put at least one name in it")
        case "too_short" | "string_too_short":
            return Message("this text is empty"), Message("write something in it")
        case "float_parsing" | "finite_number":
            return Message("'{value}' is not a number", value=value), Message("give a number, such as 2 or 2.5")
        case "float_type":
            return Message("this is not a number"), Message("give a number, such as 2 or 2.5")
        case "int_type" | "int_parsing" | "int_from_float":
            return Message("'{value}' is not a whole number", value=value), Message("give a whole number")
        case "greater_than":
            return _too_small(value), Message("give a number above {limit:g}", limit=limits["gt"])
        case "greater_than_equal":
            return _too_small(value), Message("give at least {limit:g}", limit=limits["ge"])
        case "less_than_equal":
            return Message("{value} is too large", value=value), Message("give at most {limit:g}", limit=limits["le"])
        case "literal_error" | "enum":
            *others, last = re.findall("'.*?'", limits["expected"])
            fix = Message("use {choices}", choices=any_of([", ".join(others), last]))
            return Message("'{value}' is not one of the choices", value=value), fix
        case "bool_type" | "bool_parsing":
            return Message("this is neither true nor false"), Message("write true or false, without quotes")
        case "string_type":
            return Message("this is not a text"), Message("put it in quotes")
        case "list_type" if fault["loc"] == ("question",):
            return Message("this is not a list"), Message("head each question with [[question]], in double brackets")
        case "list_type":
            return Message("this is not a list"), Message('write it as ["…", "…"]')
        case "dict_type" | "model_type":
            return Message("this is not a table"), Message("write it as {{ name = value }}, or under a [heading]")
    return Message("this value cannot be used ({reason})", reason=fault["msg"]), Message("correct the value")


def _too_small(value: object) -> Message:
    return Message("{value} is too small", value=value)
