"""The class's answers, wide (a column an item) or long (a row an answer)."""

from array import array
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from examgen.errors import ExamgenError, listing, suggest
from examgen.listener import Warn
from examgen.reading.columns import ID_ROLES, Columns, is_named, role
from examgen.reading.files.table import Table, read_table
from examgen.reading.ids import IdMatcher, clean_id, is_remark, refuse_rounded
from examgen.reading.items import ItemMatcher, is_quiz_extra, stated_unit, units_row
from examgen.reading.student import Student
from examgen.reading.text import fold, unguard
from examgen.reading.values.numbers import with_unit
from examgen.reading.values.timestamps import Timestamps

_MOST_WARNINGS = 20  # of one kind
_MOST_SEARCHES = 2_000  # for near ids; past this many, the file is another class's


class Unknown(NamedTuple):
    """An id that is not on the roster."""

    row: int
    id: str
    near: list[str]


@dataclass
class AnswerTable:
    """One entry a student in each list, in the roster's order, or by id if there is no roster."""

    ids: list[str]
    names: list[str]
    variants: list[str]
    rows: list[int]
    cells: dict[str, list[str]]
    units: dict[str, str] = field(default_factory=dict)  # stated in a heading; `units.unit` reads them
    missing: list[str] = field(default_factory=list)
    unknown: list[Unknown] = field(default_factory=list)


def unchanged(table: Table) -> Table:
    return table


def read_answers(
    path: Path,
    items: Sequence[str],
    students: Sequence[Student] | None,
    *,
    id_column: str | None = None,
    warn: Warn,
    extras: Sequence[str] = (),
    translate: Callable[[Table], Table] = unchanged,
) -> AnswerTable:
    """Read the answers to `items`. With no roster, any id is accepted and each row needs its variant."""
    items = [*items, *extras]
    matcher = ItemMatcher(items)

    def score(cells: list[str]) -> int:
        roles = set(map(role, cells))
        has_id = bool(roles & {*ID_ROLES, "variant"}) or any(is_named(cell, id_column) for cell in cells)
        is_long = bool(roles & {"item", "question"} and roles & {"answer", "value"})
        found = len(items) if is_long and has_id else len(set(map(matcher.find, cells)) - {None})
        return found + 2 * has_id

    reader = _Reader(Columns(translate(read_table(path, score, warn))), items, students, id_column, warn)
    wide = reader.item_columns(matcher)
    answers = reader.read_wide(wide) if wide else reader.read_long(matcher)
    answers.missing = [item for item in answers.missing if item not in extras]
    if answers.missing:
        warn(f"{path}: nothing was found for {listing(answers.missing)}, which will count as blank")
    return answers


class _Reader:
    def __init__(
        self, columns: Columns, items: Sequence[str], students: Sequence[Student] | None, named: str | None, warn: Warn
    ) -> None:
        self.columns, self.table, self.items, self.students, self.warn = columns, columns.table, items, students, warn
        self.id_columns = columns.ids(named)
        by_question = any(fold(heading).endswith(".variant") for heading in self.table.header)
        if students is None and columns.find("variant") is None and not by_question:
            fix = "add a column 'variant' with the code printed on each paper"
            raise ExamgenError(
                "the papers are nameless, and no column says who had which", where=self.table.where(), fix=fix
            )
        if students is not None and not self.id_columns:
            raise columns.no_ids()
        self.variants = self.table.column(columns.only("variant"))
        self.names = columns.names()
        self.timestamps = Timestamps(columns.cells("timestamp", "start_time"))
        self.typed = self.table.column(self.id_columns[0] if self.id_columns else None)
        self.unknown: list[Unknown] = []

    def item_columns(self, matcher: ItemMatcher) -> dict[str, int]:
        """Each item's column in a wide file."""
        found: dict[str, list[int]] = {}
        for index, heading in enumerate(self.table.header):
            if item := matcher.find(heading):
                found.setdefault(item, []).append(index)
        for item, indexes in list(found.items()):
            twins = matcher.twins[item]
            if len(indexes) == len(twins) > 1 and sum(twin in found for twin in twins) == 1:
                found |= {twin: [index] for twin, index in zip(twins, indexes, strict=True)}
                cause = f"{listing(twins)} differ only in letter case, and their headings do not"
                self.warn(f"{self.table.where()}: {cause}; the columns were taken in that order")
        for item, indexes in found.items():
            filled = [index for index in indexes if any(self.table.columns[index])] or indexes[:1]
            found[item] = [index for index in filled if item in self.table.header[index]] or filled
            if len(found[item]) > 1:
                titles = " and ".join(map(self.table.title, found[item][:2]))
                raise ExamgenError(
                    f"the columns {titles} are both for {item}", where=self.table.where(), fix="keep one"
                )
        return {item: indexes[0] for item, indexes in found.items()}

    def read_wide(self, item_columns: dict[str, int]) -> AnswerTable:
        table = self.table
        answer_cells = [table.columns[index] for index in item_columns.values()]
        self._report_columns(set(item_columns.values()))
        if table.short_rows:
            self.warn(f"{table.path}, row {listing(table.short_rows)}: fewer cells than the header; the rest are blank")
        stated = self._take_units(item_columns)
        chosen: dict[str, int] = {}
        repeated: dict[str, list[int]] = {}
        for entry, owner in enumerate(self._owners(answer_cells)):
            if owner and chosen.setdefault(owner, entry) != entry:
                repeated.setdefault(owner, [chosen[owner]]).append(entry)
        winners = self._settle([(f"'{owner}'", entries) for owner, entries in repeated.items()], answer_cells)
        chosen.update(zip(repeated, winners, strict=True))

        answers = self._start(chosen)
        entries = [chosen[owner] for owner in answers.ids]
        for item in self.items:
            cells = table.column(item_columns.get(item))
            answers.cells[item] = [cells[entry] for entry in entries]
        answers.units = {item: stated[item] for item in self.items if stated.get(item)}
        answers.missing = [item for item in self.items if item not in item_columns]
        return answers

    def _take_units(self, item_columns: dict[str, int]) -> dict[str, str]:
        """Each item's unit, from its heading or from a row of units under it, which is then emptied."""
        table = self.table
        stated = {item: stated_unit(table.header[index]) for item, index in item_columns.items()}
        if table.rows and not (self.typed[0] or self.variants[0] or self.names[0]):
            found = units_row([table.columns[index][0] for index in item_columns.values()])
            for (item, index), unit in zip(item_columns.items(), found or (), strict=False):
                stated[item], table.columns[index][0] = stated[item] or unit, ""
        return stated

    def read_long(self, matcher: ItemMatcher) -> AnswerTable:
        table, columns = self.table, self.columns
        item_column, answer_column = columns.only("item", "question"), columns.only("answer", "value")
        if item_column is None or answer_column is None:
            fix = f"head a column with each item ({listing(self.items, 3)}), or use the columns student_id,item,answer"
            raise ExamgenError("no column is headed with an item of this exam", where=table.where(), fix=fix)
        self._report_columns(set())
        labels = table.columns[item_column]
        item_of = {label: matcher.find(label) for label in set(labels)}
        if strange := sorted(repr(label) for label, item in item_of.items() if item is None):
            self.warn(f"{table.path}: the rows for {listing(strange)} were left out: the exam has no such item")
        cells = self._with_units(table.columns[answer_column], labels)

        owners = self._owners([cells])
        first = self._first_entries(owners)
        answers = self._start(first)
        position = {owner: index for index, owner in enumerate(answers.ids)}
        slots = {item: array("i", [-1]) * len(position) for item in self.items}
        repeated: dict[tuple[str, str], list[int]] = {}
        for entry, (owner, label) in enumerate(zip(owners, labels, strict=True)):
            if owner and (item := item_of[label]):
                slot, index = slots[item], position[owner]
                if slot[index] < 0:
                    slot[index] = entry
                else:
                    repeated.setdefault((owner, item), [slot[index]]).append(entry)
        present = set(item_of.values())
        for (_, item), entries in repeated.items():
            if not present.issuperset(matcher.twins[item]):
                cause = f"'{labels[entries[0]]}' could be {' or '.join(matcher.twins[item])}"
                raise ExamgenError(cause, where=table.where(*entries[:2]), fix="write each in its exact letter case")
        groups = [(f"'{owner}' and {item}", entries) for (owner, item), entries in repeated.items()]
        for (owner, item), entry in zip(repeated, self._settle(groups, [cells]), strict=True):
            slots[item][position[owner]] = entry
        answers.cells = {item: [cells[entry] if entry >= 0 else "" for entry in slots[item]] for item in self.items}
        answers.missing = [item for item in self.items if item not in present]
        return answers

    def _with_units(self, cells: list[str], labels: list[str]) -> list[str]:
        """A long file's answers, with the unit that the row states beside the answer or after the item."""
        stated = {label: stated_unit(label) for label in set(labels)}
        if self.columns.only("unit") is not None or any(stated.values()):
            for entry, (unit, label) in enumerate(zip(self.columns.cells("unit"), labels, strict=True)):
                cells[entry] = with_unit(cells[entry], unit or stated[label])
        return cells

    def _first_entries(self, owners: list[str]) -> dict[str, int]:
        """Each student's first row in a long file, which is given the name and variant from any of their rows."""
        first: dict[str, int] = {}
        names, variants = self.names, self.variants
        for entry, owner in enumerate(owners):
            if owner and (head := first.setdefault(owner, entry)) != entry:
                if names[entry] > names[head]:
                    names[head] = names[entry]
                if variants[entry] and variants[entry] != variants[head]:
                    if variants[head] and fold(variants[head]) != fold(variants[entry]):
                        cause = f"'{owner}' has two variants, '{variants[head]}' and '{variants[entry]}'"
                        raise ExamgenError(cause, where=self.table.where(head, entry), fix="correct one of them")
                    variants[head] = max(variants[head], variants[entry])
        return first

    def _start(self, entries: dict[str, int]) -> AnswerTable:
        """The table of these students, as yet without their answers."""
        if self.students is None:
            ids = sorted(entries)
            names = [unguard(" ".join(self.names[entries[owner]].split())) for owner in ids]
        else:
            present = [student for student in self.students if student.id in entries]
            ids, names = [student.id for student in present], [student.name for student in present]
        variants = [str(self.variants[entries[owner]]) for owner in ids]
        rows = [self.table.rows[entries[owner]] for owner in ids]
        return AnswerTable(ids, names, variants, rows, {}, unknown=self.unknown)

    def _owners(self, answer_cells: list[list[str]]) -> list[str]:
        """Each row's student, or the empty text for a row that is left out."""
        spare = [self.table.columns[i] for i in self.id_columns[1:] if self.columns.roles[i] not in ("id", "number")]
        spare = [cells for cells in spare if any(cell and fold(cell) not in ("anonymous", "anonim") for cell in cells)]
        for cells in spare:
            self.typed = [typed or other for typed, other in zip(self.typed, cells, strict=True)]
        if self.students is None:
            return self._nameless_owners(answer_cells)
        matcher = IdMatcher(self.students)
        # A roster may know its students by e-mail alone, while the answers also carry their numbers.
        self.typed = next((cells for cells in (self.typed, *spare) if any(map(matcher.find, cells))), self.typed)
        found = {typed: matcher.find(typed) or "" for typed in set(self.typed)}
        owners = [found[typed] for typed in self.typed]
        if not all(found.values()):
            self._report_unknown(owners, matcher, [*spare, self.names], answer_cells)
        for cells in spare:
            self._report_borrowed_ids(owners, matcher, cells)
        return owners

    def _nameless_owners(self, answer_cells: list[list[str]]) -> list[str]:
        labels = []
        for entry, typed in enumerate(self.typed):
            if typed and not self.variants[entry] and is_remark(typed):
                typed = ""
            elif not typed and any(cells[entry] for cells in answer_cells):
                typed = self.variants[entry]
                if not typed:
                    fix = "enter the code printed on the paper"
                    raise ExamgenError(
                        "the row has answers, but no id or variant", where=self.table.where(entry), fix=fix
                    )
            labels.append(typed)
        spelling: dict[str, str] = {}
        owner_of = {}
        for typed, entry in sorted({typed: entry for entry, typed in enumerate(labels)}.items()):
            cleaned = clean_id(typed)
            refuse_rounded(cleaned, self.table.where(entry))
            owner_of[typed] = spelling.setdefault(fold(cleaned), cleaned)
        return [owner_of[typed] for typed in labels]

    def _report_unknown(
        self, owners: list[str], matcher: IdMatcher, clues: list[list[str]], answer_cells: list[list[str]]
    ) -> None:
        seen = set()
        for entry, owner in enumerate(owners):
            typed = self.typed[entry]
            if owner or (typed, self.names[entry]) in seen or not (typed or any(c[entry] for c in answer_cells)):
                continue
            if typed or self.names[entry]:
                seen.add((typed, self.names[entry]))
            student_id, where = clean_id(typed), self.table.where(entry)
            refuse_rounded(student_id, where)
            if is_remark(typed or self.names[entry]) and any(map(str.isalpha, typed or self.names[entry])):
                self.warn(f"{where}: not a student, and left out")
                continue
            near: list[str] = []
            if len(self.unknown) < _MOST_SEARCHES:
                hints = [*(cells[entry] for cells in clues), typed]
                near = list(dict.fromkeys(each for hint in hints for each in matcher.near(hint)))[:5]
            self.unknown.append(Unknown(self.table.rows[entry], student_id, near))
            if len(self.unknown) <= _MOST_WARNINGS:
                cause = f"the id '{student_id[:60]}' is not on the roster" if typed else "the row has no id"
                self.warn(f"{where}: {cause}, and was not graded" + (f"; near it: {listing(near)}" if near else ""))
        if len(self.unknown) > _MOST_WARNINGS:
            self.warn(f"{self.table.path}: {len(self.unknown) - _MOST_WARNINGS:,} more ids are not on the roster")

    def _report_borrowed_ids(self, owners: list[str], matcher: IdMatcher, cells: list[str]) -> None:
        """Warn where a row's id is one student's and its e-mail address or login is another's."""
        found = {cell: matcher.find(cell) for cell in set(cells)}
        pairs = enumerate(zip(owners, cells, strict=True))
        clashes = {(owner, cell): entry for entry, (owner, cell) in pairs if owner and found[cell] not in (None, owner)}
        for (owner, cell), entry in list(clashes.items())[:_MOST_WARNINGS]:
            self.warn(f"{self.table.where(entry)}: graded as '{owner}', but '{cell}' belongs to '{found[cell]}'")

    def _settle(self, groups: list[tuple[str, list[int]]], answer_cells: list[list[str]]) -> list[int]:
        """The entry that counts in each group of rows for the same thing."""
        winners = []
        for subject, entries in groups:
            where = self.table.where(*entries[:5])
            if not all(self.typed[entry] for entry in entries):
                cause = f"there is more than one row for the variant {subject}, with no id to tell them apart"
                raise ExamgenError(cause, where=where, fix="give each student an id in the column student_id")
            latest = self.timestamps.latest(entries)
            if len({tuple(cells[entry] for cells in (self.variants, *answer_cells)) for entry in latest}) != 1:
                stamps = [repr(self.timestamps.cells[entry]) for entry in entries if self.timestamps.cells[entry]]
                doubt = f"the timestamps {listing(stamps, 5)} do not tell" if stamps else "no timestamp tells"
                cause = f"there is more than one row for {subject}, and {doubt} which is the later"
                raise ExamgenError(cause, where=where, fix="delete the row that should not count, or correct its id")
            winners.append(latest[0])
            if len(winners) <= _MOST_WARNINGS:
                row = self.table.rows[latest[0]]
                self.warn(f"{where}: more than one row for {subject}; the latest, row {row}, counts")
        if len(winners) > _MOST_WARNINGS:
            self.warn(f"{self.table.path}: the latest row counts in {len(winners) - _MOST_WARNINGS:,} more such cases")
        return winners

    def _report_columns(self, used: set[int]) -> None:
        table = self.table
        strange = [
            index
            for index, heading in enumerate(table.header)
            if not (index in used or index in self.id_columns or self.columns.roles[index] or is_quiz_extra(heading))
            and (heading or any(table.columns[index]))
        ]
        absent = [item for item in self.items if not any(fold(item) in fold(table.header[index]) for index in used)]
        for index in strange[:_MOST_WARNINGS]:
            hint = suggest(table.header[index].partition(" ")[0], absent)
            hint = f"; {hint}" if hint.endswith("?") else ""
            self.warn(f"{table.where()}: the column {table.title(index)} is not an item, and was left out{hint}")
        if rest := strange[_MOST_WARNINGS:]:
            self.warn(f"{table.where()}: so were {listing([table.title(index) for index in rest])}")
