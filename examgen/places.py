"""Where a fault lies, for `ExamgenError(where=...)` and for warnings. `ExamgenError.place` gives the parts back."""

from collections.abc import Sequence

from examgen.messages import Message, all_of


def whole_file(file: object) -> Message:
    return Message("{file}", file=file)


def row(file: object, number: int) -> Message:
    return Message("{file}, row {row}", file=file, row=number)


def rows(file: object, numbers: Sequence[int]) -> Message:
    """One row or several. The first counts as the place's `row`."""
    first, *others = numbers
    if not others:
        return row(file, first)
    return Message("{file}, rows {row} and {others}", file=file, row=first, others=all_of(others))


def listed_rows(file: object, numbers: Message) -> Message:
    """Rows that a warning names, as `errors.listing` gives them."""
    return Message("{file}, row {row}", file=file, row=numbers)


def line(file: object, number: int) -> Message:
    return Message("{file}, line {line}", file=file, line=number)


def question(file: object, number: object) -> Message:
    return Message("{file}, question {question}", file=file, question=number)


def key(file: object, name: object) -> Message:
    """A key of a TOML file."""
    return Message("{file}, {key}", file=file, key=name)


def option(flag: str) -> Message:
    """An option of a command, such as "--drop". Translated, it is empty: the desk puts the error at its field."""
    return Message("{option}", option=flag)
