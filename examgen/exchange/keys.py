"""key.csv and givens.csv."""

from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

from examgen.exams.record import Item, Question, Record
from examgen.markup import formula
from examgen.markup.plain import typed_formula
from examgen.render.compose.question import each_paper
from examgen.storage import csvfile

Columns = list[tuple[Question, Sequence[tuple[str, ...]]]]  # cells for each paper


def key_column(question: Question, item: Item) -> list[str]:
    """The right answer of each paper, as it could be typed."""
    papers = question.papers
    if item.kind == "manual":
        return [""] * papers
    if item.kind == "formula":
        expr = question.graph.in_symbols(item.answer)
        if not formula.forks(expr):
            return [typed_formula(formula.resolve(expr, {}))] * papers
        return [typed_formula(formula.resolve(expr, values)) for values in each_paper(question)]
    return _written(question.right_answers[item.name])


def _written(column: list[float] | list[str]) -> list[str]:
    return [value if isinstance(value, str) else f"{value:.10g}" for value in column]


def _rows(record: Record, columns: Columns) -> Iterator[tuple[str, ...]]:
    """Each paper's cells of the columns whose question it has."""
    for row, (student, variant) in enumerate(zip(record.students, record.variants, strict=True)):
        who = (csvfile.text(student.id), variant)
        yield from (who + column[row] for question, column in columns if question.dealt[row])


def key_csv(record: Record) -> Callable[[Path], None]:
    columns: Columns = []
    for question in record.questions:
        for item in question.items:
            exact = ["0" if item.kind == "integer" else ""] * len(record.students)
            widths = _written(question.tolerances[item.name]) if item.kind == "number" else exact
            pairs, points = zip(key_column(question, item), widths, strict=True), csvfile.number(item.points)
            cells = [(item.id, item.kind, csvfile.text(value), item.unit, width, points) for value, width in pairs]
            columns.append((question, cells))
    header = ["student_id", "variant", "item", "kind", "value", "unit", "tolerance", "points"]
    return csvfile.writer(header, _rows(record, columns))


def givens_csv(record: Record) -> Callable[[Path], None]:
    columns: Columns = [
        (question, [(question.id, name, value, question.graph.units[name]) for value in _written(column)])
        for question in record.questions
        for name, column in question.givens.items()
        if len(question.graph.givens[name].options) > 1 or not question.graph.givens[name].hidden
    ]
    return csvfile.writer(["student_id", "variant", "question", "name", "value", "unit"], _rows(record, columns))
