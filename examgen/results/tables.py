"""grades.csv, grades.xlsx, details.csv, flags.csv and changes.csv."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import chain, compress
from pathlib import Path
from typing import Any

import numpy as np

from examgen.exchange.workbook import HEADER, workbook
from examgen.grading.copying import Flag
from examgen.grading.scores import Scores
from examgen.grading.verdicts import STATUS_NAMES
from examgen.results.lines import Lines
from examgen.storage import csvfile

DETAILS = "details.csv"

Write = Callable[[Path], None]
Change = tuple[float | None, float | None]
_AT_ONCE = 2000  # students


def or_none(values: np.ndarray) -> list[float | None]:
    return [None if value != value else value for value in values.tolist()]


def grade_rows(scores: Scores) -> Iterator[tuple[Any, ...]]:
    """The header, then each student. A question that does not count and an absent student's total are None."""
    record, sheets = scores.record, scores.sheets
    yield "student_id", "name", "variant", *(question.id for question in record.numbered), "total", "status"
    counted = (np.where(scores.present & scores.counts[n], np.round(e, 3), np.nan) for n, e in scores.earned.items())
    yield from zip(
        (student.id for student in sheets.students),
        (student.name for student in sheets.students),
        (record.variants[paper] if paper >= 0 else "" for paper in sheets.papers.tolist()),
        *map(or_none, (*counted, scores.totals)),
        scores.states,
        strict=True,
    )


def csv_table(header: Sequence[str], rows: Iterable[Sequence[Any]]) -> Write:
    cells = ([csvfile.text(c) if isinstance(c, str) else csvfile.number(c) for c in row] for row in rows)
    return csvfile.writer(header, cells)


def grades_csv(scores: Scores) -> Write:
    rows = grade_rows(scores)
    return csv_table(next(rows), rows)


def grades_workbook(scores: Scores, path: Path, in_words: Callable[[str], str] = str) -> None:
    """`in_words` is given the sheet's name, each heading and each status."""
    with workbook(path, row_by_row=True) as book:
        sheet, rows = book.add_worksheet(in_words("grades")), grade_rows(scores)
        header, text = next(rows), book.add_format({"num_format": "@"})
        sheet.write_row(0, 0, list(map(in_words, header)), book.add_format(HEADER))
        for number, (*cells, status) in enumerate(rows, 1):
            for column, cell in enumerate((*cells, in_words(status))):
                if isinstance(cell, str):
                    sheet.write_string(number, column, cell, text)
                elif cell is not None:
                    sheet.write_number(number, column, cell)
        for column, width in ((0, 14), (1, 28), (2, 12), (len(header) - 1, 12)):
            sheet.set_column(column, column, width)
        sheet.freeze_panes(1, 2)
        sheet.autofilter(0, 0, len(scores.states), len(header) - 1)
        sheet.ignore_errors({"number_stored_as_text": "A1:A1048576"})


def _few(values: np.ndarray) -> list[str]:
    """Numbers of which there are only a few different ones."""
    distinct, which = np.unique(values, return_inverse=True)
    return list(np.array([csvfile.number(value) for value in distinct.tolist()], dtype=object)[which])


def _detail_columns(lines: Lines, index: int, rows: np.ndarray, ids: list[str], languages: np.ndarray) -> Iterable[Any]:
    line = lines.all[index]
    question, item, value, _ = line.marked
    cells, notes = lines.scores.sheets.cells[item.id], np.empty(len(rows), dtype=object)
    for language in set(languages):
        own = languages == language
        notes[own] = np.array(list(map(csvfile.text, lines.words(index, language))), dtype=object)[line.note[rows[own]]]
    options = question.graph.steps[item.answer.step].options
    return zip(
        ids,
        [item.id] * len(rows),
        [csvfile.text(cells[row]) for row in rows.tolist()],
        ["" if v != v else options[int(v)] if options else f"{v:.10g}" for v in value[rows].tolist()],
        map(csvfile.text, lines.expected(index, rows)) if item.kind == "formula" else lines.expected(index, rows),
        np.array(STATUS_NAMES, dtype=object)[line.status[rows]],
        _few(line.points[rows]),
        _few(line.maximum[rows]),
        notes,
        strict=True,
    )


def details_csv(lines: Lines) -> Write:
    scores = lines.scores

    def batches() -> Iterator[Iterable[Any]]:
        present = np.flatnonzero(scores.present)
        for start in range(0, len(present), _AT_ONCE):
            rows = present[start : start + _AT_ONCE]
            students = [scores.sheets.students[row] for row in rows]
            ids = [csvfile.text(student.id) for student in students]
            languages = np.array([scores.record.language_of(student) for student in students], dtype=object)
            items = [_detail_columns(lines, index, rows, ids, languages) for index in range(len(lines.all))]
            dealt = np.array([scores.sheets.dealt(line.marked.question)[rows] for line in lines.all])
            yield compress(chain.from_iterable(zip(*items, strict=True)), dealt.T.ravel().tolist())

    header = ["student_id", "item", "typed", "value", "expected", "status", "points", "max_points", "note"]
    return csvfile.writer(header, chain.from_iterable(batches()))


def flags_csv(lines: Lines, flags: Iterable[Flag]) -> Write:
    rows = ((flag.student, flag.other, flag.question, lines.evidence(flag)) for flag in flags)
    return csv_table(["student_id", "other_id", "question", "evidence"], rows)


def changes_csv(changes: Mapping[str, Change]) -> Write:
    return csv_table(["student_id", "old_total", "new_total"], ((student, *pair) for student, pair in changes.items()))
