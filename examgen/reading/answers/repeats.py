"""Several rows of a file for one student and paper. The latest counts, but no answer is lost to an empty cell."""

from collections.abc import Mapping, Sequence

from examgen.errors import ExamgenError, listing
from examgen.messages import Message, all_of
from examgen.reading.answers.result import Doubt
from examgen.reading.answers.rows import Rows
from examgen.reading.text import fold
from examgen.reading.values.numbers import is_blank

_KIND = Message("students have more than one row")


def is_answer(cell: str) -> bool:
    return bool(cell) and not is_blank(cell)


def settle_rows(rows: Rows, owner: str, entries: list[int], columns: Mapping[str, list[str]]) -> int:
    """The row of a wide file that counts among these. Its cells are completed from the others, in `columns`.

    Raises ExamgenError if the rows disagree and nothing tells which is the later.
    """
    subject = f"'{owner}'"
    _need_ids(rows, subject, entries)
    items = [item for item in rows.expected.items if item in columns]
    answered = [entry for entry in entries if any(is_answer(columns[item][entry]) for item in items)]
    if not answered:
        return max(entries, key=lambda entry: any(columns[item][entry] for item in items))
    latest = rows.timestamps.latest(answered)
    head = (latest or answered)[0]
    lost = [
        item
        for item in items
        if latest and _any_answer(columns[item], answered) and not _any_answer(columns[item], latest)
    ]
    same_paper = _with_latest_code(rows, subject, answered, rows.variants)
    same_numbers = _by_question(rows, subject, same_paper, columns)
    for item, cells in columns.items():
        sources = same_numbers.get(item.partition(".")[0], same_paper)
        cells[head] = cells[_latest_filled(rows, subject, sources, cells)]
    rows.variants[head] = max(rows.variants[entry] for entry in same_paper)
    rows.names[head] = rows.names[head] or max(rows.names[entry] for entry in entries)

    row = rows.table.rows[head]
    if lost:
        rows.doubt(owner, Doubt.EMPTIER, head, listing(lost))
        outcome = Message(
            "the latest, row {row}, has no {items}, so the total is provisional", row=row, items=listing(lost)
        )
    elif len(answered) == 1:
        outcome = Message("only row {row} has answers, and it counts", row=row)
    elif not latest:
        outcome = Message("they do not contradict each other, and were joined")
    elif set(rows.timestamps.latest(entries)).isdisjoint(latest):
        outcome = Message("the latest that has answers, row {row}, counts", row=row)
    else:
        outcome = Message("the latest, row {row}, counts", row=row)
    _warn(rows, subject, entries, outcome)
    return head


def settle_cell(rows: Rows, owner: str, item: str, entries: list[int], cells: list[str]) -> int:
    """The row of a long file that counts among these, which are all for one item. Raises as `settle_rows` does."""
    subject = all_of([f"'{owner}'", item])
    _need_ids(rows, subject, entries)
    winner = _latest_filled(rows, subject, entries, cells)
    outcome = Message("the latest that has an answer, row {row}, counts", row=rows.table.rows[winner])
    _warn(rows, subject, entries, outcome)
    return winner


def _warn(rows: Rows, subject: str, entries: list[int], outcome: str) -> None:
    where = rows.table.where(*entries[:5])
    rows.warn_of(
        _KIND,
        Message("{where}: more than one row for {subject}; {outcome}", where=where, subject=subject, outcome=outcome),
    )


def _need_ids(rows: Rows, subject: str, entries: list[int]) -> None:
    if not all(rows.ids[entry] for entry in entries):
        cause = Message(
            "there is more than one row for the variant {subject}, with no id to tell them apart", subject=subject
        )
        fix = Message("give each student an id in the column student_id")
        raise ExamgenError(cause, where=rows.table.where(*entries[:5]), fix=fix)


def _any_answer(cells: list[str], entries: list[int]) -> bool:
    return any(is_answer(cells[entry]) for entry in entries)


def _by_question(
    rows: Rows, subject: str, entries: list[int], columns: Mapping[str, list[str]]
) -> dict[str, list[int]]:
    """For each question that has its own variant code, the rows that answer the variant that was answered last."""
    found = {}
    for variant_item in rows.expected.variant_items:
        if codes := columns.get(variant_item):
            question = variant_item.partition(".")[0]
            own = [columns[item] for item in rows.expected.items if item in columns and item.startswith(f"{question}.")]
            answering = [entry for entry in entries if any(is_answer(cells[entry]) for cells in own)]
            found[question] = _with_latest_code(rows, subject, answering, codes) if answering else entries[:1]
    return found


def _with_latest_code(rows: Rows, subject: str, entries: list[int], codes: list[str]) -> list[int]:
    """The entries whose variant code is the latest that was given, or is empty."""
    folded = {entry: fold(codes[entry]) for entry in entries}
    code = folded[_latest_filled(rows, subject, entries, folded)]
    return [entry for entry in entries if folded[entry] in ("", code)]


def _latest_filled(rows: Rows, subject: str, entries: list[int], cells: Sequence[str] | Mapping[int, str]) -> int:
    """The latest entry whose cell has an answer; if none has, one that has a dash, or else any."""
    filled = [entry for entry in entries if is_answer(cells[entry])]
    if not filled:
        return max(entries, key=cells.__getitem__)
    latest = rows.timestamps.latest(filled) or filled
    if len({cells[entry] for entry in latest}) > 1:
        stamps = [repr(rows.timestamps.cells[entry]) for entry in filled if rows.timestamps.cells[entry]]
        if stamps:
            cause = Message(
                "there is more than one row for {subject}, and the timestamps {stamps} do not tell which is the later",
                subject=subject,
                stamps=listing(stamps, 5),
            )
        else:
            cause = Message(
                "there is more than one row for {subject}, and no timestamp tells which is the later", subject=subject
            )
        fix = Message("delete the row that should not count, or correct its id")
        raise ExamgenError(cause, where=rows.table.where(*filled[:5]), fix=fix)
    return latest[0]
