"""An answers file with a row for each answer."""

from array import array

from examgen.errors import ExamgenError, listing
from examgen.messages import Message, any_of, joined
from examgen.reading.answers.owners import find_owners
from examgen.reading.answers.repeats import settle_cell
from examgen.reading.answers.result import AnswerTable
from examgen.reading.answers.rows import Rows
from examgen.reading.answers.scanned import Scan
from examgen.reading.heading_units import stated_unit
from examgen.reading.items import ItemMatcher
from examgen.reading.text import fold
from examgen.reading.values.numbers import with_unit

_NO_ROW = -1


def read_long(rows: Rows, matcher: ItemMatcher) -> AnswerTable:
    table = rows.table
    item_column = rows.columns.only("item", "question")
    answer_column = rows.columns.only("answer", "value")
    if item_column is None or answer_column is None:
        examples = listing(rows.expected.items, 3)
        fix = Message(
            "head a column with each item ({examples}), or use the columns student_id,item,answer", examples=examples
        )
        raise ExamgenError(Message("no column is headed with an item of this exam"), where=table.where(), fix=fix)
    labels = table.columns[item_column]
    item_of = {label: matcher.find(label) for label in set(labels)}
    present = set(item_of.values())
    rows.need_variants(present)
    scan = Scan(rows.columns, table.columns[answer_column])
    rows.report_unused_columns(scan.own_columns)
    if strange := sorted(repr(label) for label, item in item_of.items() if item is None):
        rows.warn(
            Message(
                "{file}: the rows for {items} were left out: the exam has no such item",
                file=table.path,
                items=listing(strange),
            )
        )
    cells = _with_units(rows, table.columns[answer_column], labels, item_of)
    owners = find_owners(rows, lambda entry: bool(cells[entry]) or entry in scan.unchecked or entry in scan.blank)

    heads = _first_rows(rows, owners)
    entries = rows.in_class_order(owners, set(heads) - {_NO_ROW})
    sheet_of = {head: sheet for sheet, head in enumerate(entries)}
    slots = {item: array("i", [_NO_ROW]) * len(entries) for item in rows.expected.fields}
    repeated: dict[tuple[int, str], list[int]] = {}
    for entry, (head, label) in enumerate(zip(heads, labels, strict=True)):
        if head != _NO_ROW and (item := item_of[label]):
            slot = slots[item]
            sheet = sheet_of[head]
            if slot[sheet] == _NO_ROW:
                slot[sheet] = entry
            else:
                repeated.setdefault((sheet, item), [slot[sheet]]).append(entry)
    for (sheet, item), same in repeated.items():
        if not present.issuperset(matcher.twins[item]):
            cause = Message("'{typed}' could be {items}", typed=labels[same[0]], items=any_of(matcher.twins[item]))
            raise ExamgenError(cause, where=table.where(*same[:2]), fix=Message("write each in its exact letter case"))
        slots[item][sheet] = _row_that_counts(rows, owners[same[0]], item, scan.surest(same), cells)

    answers = rows.conclude(owners, entries)
    answers.cells = {item: [cells[entry] if entry >= 0 else "" for entry in slot] for item, slot in slots.items()}
    answers.missing = [item for item in rows.expected.items if item not in present]
    scan.add_to(answers, slots)
    return answers


def _row_that_counts(rows: Rows, owner: str, item: str, entries: list[int], cells: list[str]) -> int:
    if len(entries) == 1:
        return entries[0]
    if item in rows.expected.variant_items and len({fold(cells[entry]) for entry in entries} - {""}) > 1:
        cells[entries[0]] = "?"  # the answers may be to either variant
        return entries[0]
    return settle_cell(rows, owner, item, entries, cells)


def _with_units(rows: Rows, cells: list[str], labels: list[str], item_of: dict[str, str | None]) -> list[str]:
    """The answers, with the unit that the row states beside the answer or after the item."""
    stated = {}
    for label in sorted(item_of):
        if (asked := rows.expected.units.get(item_of[label] or "")) is not None:
            stated[label], doubt = stated_unit(label, asked)
            if doubt:
                rows.warn(joined([rows.table.path, doubt], ": "))
    if rows.columns.only("unit") is not None or any(stated.values()):
        for entry, (unit, label) in enumerate(zip(rows.columns.cells("unit"), labels, strict=True)):
            if label in stated:
                cells[entry] = with_unit(cells[entry], unit or stated[label])
    return cells


def _first_rows(rows: Rows, owners: list[str]) -> list[int]:
    """For each row, the first row of its sheet, which is given the name and the variant from any of the others.

    Raises ExamgenError if a student has two variant codes that are not both of their own papers.
    """
    names = rows.names
    variants = rows.variants
    sheets = _sheet_keys(rows, owners)
    first: dict[str, int] = {"": _NO_ROW}
    heads = [first.setdefault(sheet, entry) for entry, sheet in enumerate(sheets)]
    if not (any(names) or any(variants)):
        return heads
    for entry, head in enumerate(heads):
        if head == _NO_ROW:
            continue
        if names[entry] > names[head]:
            names[head] = names[entry]
        if variants[entry] and variants[entry] != variants[head]:
            if variants[head] and fold(variants[head]) != fold(variants[entry]):
                cause = Message(
                    "'{student}' has two variants, '{first}' and '{second}'",
                    student=owners[entry],
                    first=variants[head],
                    second=variants[entry],
                )
                raise ExamgenError(cause, where=rows.table.where(head, entry), fix=Message("correct one of them"))
            variants[head] = max(variants[head], variants[entry])
    return heads


def _sheet_keys(rows: Rows, owners: list[str]) -> list[str]:
    """For each row, a text that names its sheet: the owner, and also the paper if they have rows for several."""
    papers = rows.expected.papers
    resitters = set(filter(papers.has_several, set(owners)))
    if not resitters:
        return owners
    keys = list(owners)
    code_above: dict[str, str] = {}  # a code may stand in the first row of its sheet alone
    for entry, owner in enumerate(owners):
        if owner in resitters and rows.variants[entry]:
            code_above.setdefault(owner, rows.variants[entry])
    for entry, owner in enumerate(owners):
        if owner in code_above:
            code_above[owner] = rows.variants[entry] or code_above[owner]
            keys[entry] = f"{owner}\n{papers.answered(owner, code_above[owner], {})}"
    return keys
