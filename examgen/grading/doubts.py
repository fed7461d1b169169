"""Cells whose value is in doubt: an unchecked scan, or files that disagree. No mark may rest on one."""

from dataclasses import replace

from examgen.exams.record import Item, Question
from examgen.grading.sheets import Sheets
from examgen.grading.verdicts import Note, Status, Verdicts


def without_doubtful_cells(sheets: Sheets) -> Sheets:
    """The sheets with those cells emptied, for marking the rest."""
    cells = dict(sheets.cells)
    for item, doubts in sheets.doubts.items():
        cells[item] = ["" if sheet in doubts else cell for sheet, cell in enumerate(cells[item])]
    return replace(sheets, cells=cells)


def send_to_review(question: Question, sheets: Sheets, verdicts: dict[str, Verdicts]) -> None:
    """Put each doubtful cell into review, and with it the answers that its true value could earn more for."""
    doubtful = [item for item in question.items if item.id in sheets.doubts]
    for item in doubtful:
        for sheet, note in sheets.doubts[item.id].items():
            verdicts[item.name].set(sheet, Status.REVIEW, 0, note)
    for source in (item for item in doubtful if item.kind != "manual"):
        for item in question.items:
            marks = verdicts[item.name]
            follows = _follows_from(question, item, source)
            for sheet in sheets.doubts[source.id]:
                status = marks.status[sheet]
                # A slip is charged once, and the doubtful cell may be where it was first made.
                charged_again = status == Status.SLIP and _shares_a_slip(question, item, source)
                if charged_again or (follows and status in (Status.SLIP, Status.WRONG)):
                    marks.set(sheet, Status.REVIEW, 0, Note("rests_on_doubt"))


def _follows_from(question: Question, item: Item, source: Item) -> bool:
    """Whether a student may have used the answer to `source` for `item`, by any method."""
    if item.kind in ("manual", "formula"):
        return False
    graph = question.graph
    used = graph.sources([item.answer.step])
    for slip in graph.slips.values():
        used |= graph.sources(name for step in slip.swaps.keys() & used for name in slip.swaps[step].names())
    if source.answer.step in used:
        return True
    # An earlier answer can also show an error in a step that is not asked, and that both are worked from.
    hidden = (used & graph.sources([source.answer.step]) & graph.steps.keys()) - {i.name for i in question.items}
    return bool(hidden) and question.items.index(source) < question.items.index(item)


def _shares_a_slip(question: Question, item: Item, source: Item) -> bool:
    graph = question.graph
    both = [graph.sources([each.answer.step]) for each in (item, source)]
    return any(all(used & slip.swaps.keys() for used in both) for slip in graph.slips.values() if not slip.valid)
