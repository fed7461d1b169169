"""An answers file with a row for each student and a column for each item."""

from collections.abc import Hashable

from examgen import places
from examgen.errors import ExamgenError, listing
from examgen.messages import Message, all_of, joined
from examgen.reading.answers.owners import find_owners
from examgen.reading.answers.repeats import settle_rows
from examgen.reading.answers.result import AnswerTable
from examgen.reading.answers.rows import Rows
from examgen.reading.heading_units import stated_unit, units_row
from examgen.reading.items import ItemMatcher
from examgen.reading.values.numbers import with_unit


def item_columns(rows: Rows, matcher: ItemMatcher) -> dict[str, int]:
    """Each item's column; none in a long file. Raises ExamgenError if an item has two."""
    table = rows.table
    found: dict[str, list[int]] = {}
    for index, heading in enumerate(table.header):
        if item := matcher.find(heading):
            found.setdefault(item, []).append(index)
    for item, indexes in list(found.items()):
        twins = matcher.twins[item]
        if len(indexes) == len(twins) > 1 and sum(twin in found for twin in twins) == 1:
            found |= {twin: [index] for twin, index in zip(twins, indexes, strict=True)}
            rows.warn(
                Message(
                    "{where}: {items} differ only in letter case, and their headings do not; the columns were taken in "
                    "that order",
                    where=table.where(),
                    items=listing(twins),
                )
            )
    for item, indexes in found.items():
        filled = [index for index in indexes if any(table.columns[index])] or indexes[:1]
        found[item] = [index for index in filled if item in table.header[index]] or filled
        if len(found[item]) > 1:
            titles = all_of(map(table.title, found[item][:2]))
            raise ExamgenError(
                Message("the columns {titles} are both for {item}", titles=titles, item=item),
                where=table.where(),
                fix=Message("keep one"),
            )
    return {item: indexes[0] for item, indexes in found.items()}


def read_wide(rows: Rows, indexes: dict[str, int]) -> AnswerTable:
    table = rows.table
    rows.need_variants(indexes)
    rows.report_unused_columns(set(indexes.values()))
    if table.short_rows:
        where = places.listed_rows(table.path, listing(table.short_rows))
        rows.warn(Message("{where}: fewer cells than the header; the rest are blank", where=where))
    units = _take_units(rows, indexes)
    columns = {item: table.columns[index] for item, index in indexes.items()}
    answer_columns = [columns[item] for item in rows.expected.items if item in columns]
    owners = find_owners(rows, lambda entry: any(cells[entry] for cells in answer_columns))
    entries = rows.in_class_order(owners, _rows_that_count(rows, owners, columns, units))

    answers = rows.conclude(owners, entries)
    all_in_order = entries == list(range(len(owners)))
    for item in rows.expected.fields:
        if item not in columns:
            answers.cells[item] = [""] * len(entries)
        elif all_in_order:
            answers.cells[item] = columns[item]
        else:
            answers.cells[item] = list(map(columns[item].__getitem__, entries))
    answers.units = units
    answers.missing = [item for item in rows.expected.items if item not in columns]
    return answers


def _take_units(rows: Rows, indexes: dict[str, int]) -> dict[str, str]:
    """Each number's unit, from its heading or from a row of units under it, which is then emptied."""
    table = rows.table
    under: dict[str, str] = {}
    if table.rows and not (rows.ids[0] or rows.variants[0] or rows.names[0]):
        found = units_row([table.columns[index][0] for index in indexes.values()])
        under = dict(zip(indexes, found or (), strict=False))
        for item in under:
            table.columns[indexes[item]][0] = ""
    units = {}
    for item, asked in rows.expected.units.items():
        if item in indexes:
            unit, doubt = stated_unit(table.header[indexes[item]], asked)
            if doubt and not under.get(item):
                rows.warn(joined([table.where(), doubt], ": "))
            units[item] = unit or under.get(item, "")
    return {item: unit for item, unit in units.items() if unit}


def _rows_that_count(rows: Rows, owners: list[str], columns: dict[str, list[str]], units: dict[str, str]) -> list[int]:
    """One entry for each student and paper."""
    first: dict[str, int] = {}
    repeated: dict[str, list[int]] = {}
    for entry, owner in enumerate(owners):
        if owner and first.setdefault(owner, entry) != entry:
            repeated.setdefault(owner, [first[owner]]).append(entry)
    counting = [entry for owner, entry in first.items() if owner not in repeated]
    papers = rows.expected.papers
    for owner, entries in repeated.items():
        by_paper: dict[Hashable, list[int]] = {}
        for entry in entries:
            paper = None
            if papers.has_several(owner):
                cells = {item: with_unit(column[entry], units.get(item, "")) for item, column in columns.items()}
                paper = papers.answered(owner, rows.variants[entry], cells)
            by_paper.setdefault(paper, []).append(entry)
        for same in by_paper.values():
            counting.append(settle_rows(rows, owner, same, columns) if len(same) > 1 else same[0])
    return counting
