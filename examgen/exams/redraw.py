"""New numbers for a student who sits a make-up. The paper that they had stays on record."""

from collections.abc import Iterable
from dataclasses import replace

from examgen import places
from examgen.digests import digest, stream
from examgen.errors import ExamgenError, listing
from examgen.exams import codes
from examgen.exams.answering import answered, check_tolerances
from examgen.exams.record import Question, Record, StoredPaper
from examgen.listener import Warn
from examgen.messages import Message
from examgen.reading.ids import IdMatcher


def redraw(record: Record, seed: str, typed_ids: Iterable[str], warn: Warn) -> Record:
    """The record in which each of these students has a new paper, unlike any that was handed out."""
    for row in _rows(record, typed_ids):
        record = _redraw_one(record, seed, row, warn)
    return record


def carried_over(earlier: Record | None, dealt: Record) -> Record:
    """`dealt` with the earlier papers of the last build, unless a rebuild has changed the draws."""
    if not (earlier and earlier.earlier_papers) or _draws(earlier) != _draws(dealt):
        return dealt
    rows = list(range(len(earlier.students), len(earlier.students) + len(earlier.earlier_papers)))
    old = earlier.with_earlier_papers().select(rows)
    pairs = zip(old.questions, dealt.questions, strict=True)
    questions = [answered(replace(now, pool=before.pool), before.givens) for before, now in pairs]
    today = {student.id: student for student in dealt.students}  # with any ids that the roster has corrected
    students = [replace(student, lms=today[student.id].lms) for student in old.students]
    solved = replace(old, questions=questions, students=students)
    return replace(dealt, earlier_papers=[solved.paper(row) for row in range(len(rows))])


def _draws(record: Record) -> list[object]:
    return [record.seed_digest, record.named, *(question.draw_digest for question in record.questions)]


def _rows(record: Record, typed_ids: Iterable[str]) -> list[int]:
    listed = record.students[: record.listed]
    matcher = IdMatcher(listed)
    row_of = {student.id: row for row, student in enumerate(listed)}
    rows = set()
    for typed in typed_ids:
        if not record.named:
            cause = Message("nameless papers cannot be redrawn")
            raise ExamgenError(
                cause, where=places.option("--redraw"), fix=Message("hand out a spare paper, or raise --variants")
            )
        student_id = matcher.find(typed)
        if student_id is None:
            near = matcher.near(typed)
            if near:
                fix = Message("correct the id; near it: {near}", near=listing(near))
            else:
                fix = Message("give an id as the roster has it")
            cause = Message("'{typed}' is not on the roster", typed=typed)
            raise ExamgenError(cause, where=places.option("--redraw"), fix=fix)
        rows.add(row_of[student_id])
    return sorted(rows)


def _redraw_one(record: Record, seed: str, row: int, warn: Warn) -> Record:
    student = record.students[row]
    handed_out = record.with_earlier_papers()
    sitting = 1 + sum(other.id == student.id for other in handed_out.students)
    questions = []
    for question, taken in zip(record.questions, handed_out.questions, strict=True):
        drawn = question.space.draw([stream(seed, student.id, question.number, sitting)], taken.givens)
        is_unchanged = all(drawn[name][0] == column[row] for name, column in question.givens.items())
        if is_unchanged and question.dealt[row] and question.graph.has_numbers:
            warn(
                Message(
                    "{question} has too few variants: {student} gets the same numbers again.",
                    question=question.id,
                    student=student.id,
                )
            )
        questions.append(_with_givens(question, row, drawn))
    variants = list(record.variants)
    variants[row] = codes.new_code(digest(seed, student.id, sitting), set(handed_out.variants))
    earlier_papers: list[StoredPaper] = [*record.earlier_papers, record.paper(row)]
    return replace(record, questions=questions, variants=variants, earlier_papers=earlier_papers)


def _with_givens(question: Question, row: int, drawn: dict[str, list[object]]) -> Question:
    givens = {name: [*column[:row], *drawn[name], *column[row + 1 :]] for name, column in question.givens.items()}
    solved = answered(question, givens)
    check_tolerances(solved)
    return solved
