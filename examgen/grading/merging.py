"""Each student's cells, out of what one or several files have for them."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from examgen.exams.record import Question, Record
from examgen.grading.answer_files import AnswerFile, Part
from examgen.grading.mixed_papers import variant_item, variant_items
from examgen.reading.answers.repeats import is_answer
from examgen.reading.answers.result import Cell
from examgen.reading.text import ExactNumber, fold
from examgen.reading.values.numbers import is_blank, read_number


@dataclass
class MergedClass:
    """A cell is named by its sheet, which is the student's place in the class, and its item."""

    cells: dict[str, list[str]]
    disagreeing: set[Cell] = field(default_factory=set)
    unchecked: set[Cell] = field(default_factory=set)
    pictures: dict[Cell, Path] = field(default_factory=dict)
    scanned: set[int] = field(default_factory=set)  # sheets with a box that was found empty


class _Merged(NamedTuple):
    text: str  # if the files disagree: each value, with its file in brackets
    disagree: bool = False
    unchecked: bool = False
    picture: Path | None = None


def merge_class(
    record: Record, files: Sequence[AnswerFile], parts: Sequence[Sequence[Part]], units: Mapping[str, str]
) -> MergedClass:
    """`parts` has what counts of each student, and `units` the unit of a bare number under each numeric item."""
    merged = MergedClass({item: [""] * len(parts) for item in files[0].table.cells})
    for file in files:
        alone = {own[0].entry: sheet for sheet, own in enumerate(parts) if len(own) == 1 and own[0].file is file}
        _copy(file, alone, merged)
    formulas = {item.id for item in record.items if item.kind == "formula"}
    codes = variant_items(record)
    by_variant_item = {variant_item(q): q for q in record.questions if variant_item(q) in codes}
    for sheet, own in enumerate(parts):
        if len(own) < 2:
            continue
        for item, cells in merged.cells.items():
            sources = _answering(own, by_variant_item[item]) if item in by_variant_item else own
            cell = _merge_cell(sources, item, units.get(item), any_case=item not in formulas)
            cells[sheet] = cell.text
            if cell.disagree:
                merged.disagreeing.add((sheet, item))
            if cell.unchecked:
                merged.unchecked.add((sheet, item))
            if cell.picture:
                merged.pictures[sheet, item] = cell.picture
            if any((entry, item) in file.table.seen_blank for file, entry in own):
                merged.scanned.add(sheet)
    return merged


def _answering(parts: Sequence[Part], question: Question) -> Sequence[Part]:
    """The parts that give this question's variant and answer it, if any do. An empty attempt disputes nothing."""
    found = []
    for part in parts:
        cells = part.file.table.cells
        is_answered = any(is_answer(cells[item.id][part.entry]) for item in question.items)
        if is_answered and cells[variant_item(question)][part.entry]:
            found.append(part)
    return found or parts


def _copy(file: AnswerFile, sheet_of: Mapping[int, int], merged: MergedClass) -> None:
    """Take over the sheets that this file alone has. `sheet_of` gives the place of each entry."""
    table = file.table
    in_step = list(sheet_of) == list(sheet_of.values()) == list(range(len(table.ids)))
    for item, cells in table.cells.items():
        column = merged.cells[item]
        if in_step:
            column[: len(cells)] = cells
        else:
            for entry, sheet in sheet_of.items():
                column[sheet] = cells[entry]
    merged.unchecked |= {(sheet_of[entry], item) for entry, item in table.unchecked if entry in sheet_of}
    merged.scanned |= {sheet_of[entry] for entry, _ in table.seen_blank if entry in sheet_of}
    for (entry, item), picture in table.pictures.items():
        if entry in sheet_of:
            merged.pictures[sheet_of[entry], item] = picture


def _merge_cell(parts: Sequence[Part], item: str, unit: str | None, any_case: bool) -> _Merged:
    """`unit` is that of a bare number in the cell, or None if the item is no number."""
    filled = []
    unchecked = []
    picture = None
    seen_blank = False
    for file, entry in parts:
        text = file.table.cells[item][entry]
        if (entry, item) in file.table.unchecked:
            unchecked.append(_Merged(text, unchecked=True, picture=file.table.pictures.get((entry, item))))
        elif text:
            filled.append((text, file.name))
        seen_blank |= (entry, item) in file.table.seen_blank
        picture = picture or file.table.pictures.get((entry, item))
    if not filled:
        # An empty `check` stands for a missing page, which another scan may have brought.
        waiting = [cell for cell in unchecked if cell.text or cell.picture or not seen_blank]
        return max(waiting, key=lambda cell: cell.text) if waiting else _Merged("", picture=picture)
    texts = [text for text, _ in filled]
    if all(_agree(texts[0], text, unit, any_case) for text in texts[1:]):
        return _Merged(min(texts, key=_plainness), picture=picture)
    return _Merged(" | ".join(f"{text} ({name})" for text, name in filled), disagree=True, picture=picture)


def _plainness(text: str) -> tuple[bool, int, str]:
    return not isinstance(text, ExactNumber), len(text), text


def _agree(first: str, second: str, unit: str | None, any_case: bool) -> bool:
    if first == second or (is_blank(first) and is_blank(second)):
        return True
    if unit is not None:
        one = read_number(first, unit)
        other = read_number(second, unit)
        return one.kind == other.kind == "number" and math.isclose(one.value, other.value, rel_tol=1e-9)
    if any_case:
        return fold(first).replace(" ", "") == fold(second).replace(" ", "")
    return first.replace(" ", "") == second.replace(" ", "")
