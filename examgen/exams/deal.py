"""Gives each student a paper, and keeps every paper that was given before."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import compress
from typing import Any

import numpy as np

from examgen.digests import digest, stream
from examgen.exams import answer_page, codes, fields, pools
from examgen.exams.answering import answered, check_tolerances, same_answers
from examgen.exams.boxes import Box
from examgen.exams.marking_rules import FORMAT_1
from examgen.exams.plan import Plan
from examgen.exams.record import Question, Record
from examgen.exams.same_people import with_paper_ids, with_roster_ids
from examgen.listener import Warn
from examgen.messages import Message
from examgen.problems import rounding
from examgen.reading.student import Student

_EXAM_FIELDS = {
    "seed_digest": Message("the seed"),
    "named": Message("a roster instead of --variants, or the reverse"),
    "language": Message("the language"),
    "tolerance": Message("the tolerance"),
    "groups": Message("the optional groups"),
    "style_digest": Message("the logo, the layouts or the formula sheet"),
    "layout": Message("the layout"),
    "boxes": Message("the answer page"),
    "marking_rules": Message("the rules under [grading]"),
}
_COVER_FIELDS = {
    "title": Message("the title"),
    "institution": Message("the institution"),
    "course": Message("the course"),
    "instructor": Message("the instructor"),
    "date": Message("the date"),
    "duration": Message("the duration"),
    "rules": Message("the rules"),
    "honour": Message("the honour"),
}
_QUESTION_FIELDS = {
    "problem": Message("the problem"),
    "points": Message("the points"),
    "group": Message("the group"),
    "asked": Message("the answers, weights or tolerances"),
    "draw_digest": Message("how the givens are drawn"),
    "working_space": Message("the working space"),
    "texts": Message("the problem's texts, symbols or guidance"),
    "figure_digest": Message("the figure"),
}


def changes(old: Record, new: Record) -> list[Message]:
    """What differs between two exams that a paper or a key would show."""
    found = [words for name, words in _EXAM_FIELDS.items() if getattr(old, name) != getattr(new, name)]
    found += [_COVER_FIELDS[key] for key in new.cover if old.cover.get(key, {}) != new.cover[key]]
    if len(old.by_number) != len(new.by_number):
        return [*found, Message("the number of questions")]
    if resized := [pool[0] for number, pool in new.by_number.items() if len(pool) != len(old.by_number[number])]:
        return [*found, *(_change_in(question, Message("the pool")) for question in resized)]
    for before, now in zip(old.questions, new.questions, strict=True):
        found += [_change_in(now, words) for words in _differences(before, now)[:1]]
    return found


def _change_in(question: Question, what: Message) -> Message:
    return Message("{question}: {what}", question=question.id, what=what)


def _differences(before: Question, now: Question) -> list[Message]:
    found = [words for name, words in _QUESTION_FIELDS.items() if getattr(before, name) != getattr(now, name)]
    if before.graph.to_json() != now.graph.to_json():
        found.append(Message("the problem's formulas"))
    return found


def as_built(plan: Plan, earlier: Record, warn: Warn) -> Plan:
    """The plan with each built-in problem as the record has it, so that upgrading examgen alters no paper.

    For the same reason, an exam from before the rules of marking could be switched keeps the rules that it had.
    """
    questions = list(plan.record.questions)
    for index, (before, now) in enumerate(zip(earlier.questions, questions, strict=False)):
        if (
            not (before.bank or now.bank)
            and (before.label, before.settings_digest) == (now.label, now.settings_digest)
            and _differences(before, now)
        ):
            warn(
                Message(
                    "{question}: {problem} has changed in the bank, but is kept as it was built; see --rebuild.",
                    question=now.id,
                    problem=now.problem,
                )
            )
            questions[index] = before
    rules = plan.record.marking_rules
    if earlier.marking_rules == FORMAT_1:
        rules = replace(FORMAT_1, **plan.rules_set)
    if rules != FORMAT_1 and earlier.follow_through != plan.record.follow_through:
        warn(
            Message(
                "follow_through is now {now:g}, but the papers were printed with {before:g} in their rules. Print "
                "them again, or tell the students.",
                now=plan.record.follow_through,
                before=earlier.follow_through,
            )
        )
    return replace(plan, record=replace(plan.record, questions=questions, marking_rules=rules))


def with_new_ids(earlier: Record, roster: Sequence[Student] | int) -> tuple[Record, list[Message]]:
    """For --rebuild: the record under the roster's ids, and what that changes on the papers."""
    if isinstance(roster, int) or not earlier.named:
        return earlier, []
    renamed = with_roster_ids(earlier, roster)
    is_same = [student.id for student in renamed.students] == [student.id for student in earlier.students]
    return renamed, [] if is_same else [Message("the student ids")]


def moved_keys(earlier: Record, dealt: Record) -> list[Message]:
    """Papers whose answers differ although their formulas look the same: a Python function behind them has changed."""
    rows = {code: row for row, code in enumerate(dealt.variants)}
    kept = [row for row, code in enumerate(earlier.variants) if code in rows]
    now = dealt.select([rows[earlier.variants[row]] for row in kept]).questions
    pairs = zip(earlier.select(kept).questions, now, strict=False)
    return [_change_in(new, Message("the answers")) for old, new in pairs if not same_answers(old, new)]


def deal(plan: Plan, roster: Sequence[Student] | int, earlier: Record | None, warn: Warn) -> Record:
    """The record for a roster or a number of nameless papers. Givens are drawn again only where they must be."""
    named = not isinstance(roster, int)
    if earlier and (earlier.seed_digest, earlier.named) != (plan.record.seed_digest, named):
        earlier = None
    students = _everyone(roster, earlier, warn)
    old_ids = [s.id if named else str(row + 1) for row, s in enumerate(earlier.students)] if earlier else []
    old_rows = {student_id: row for row, student_id in enumerate(old_ids)}
    rows = [old_rows.get(student.id, -1) for student in students]
    questions, kept_all = [], earlier is not None and len(earlier.questions) == len(plan.record.questions)
    for question in _with_pools_dealt(plan, students, rows, earlier):
        same_number = earlier.by_number.get(question.number, []) if earlier else []
        kept = next((old.givens for old in same_number if old.draw_digest == question.draw_digest), None)
        kept_all = kept_all and bool(kept)
        with fields.in_question(plan.path, question.number):
            with fields.at_key("givens"):
                questions.append(answered(question, _givens(plan.seed, question, students, rows, kept)))
            with fields.at_key("tolerances"):
                check_tolerances(questions[-1])
            _warn_of_faults(questions[-1], warn)
    variants = [earlier.variants[row] if earlier and kept_all and row >= 0 else "" for row in rows]
    taken, columns = set(variants), [column for question in questions for column in question.givens.values()]
    for row in sorted((row for row, code in enumerate(variants) if not code), key=lambda row: students[row].id):
        # A code stands for the numbers, so a paper cannot be graded on others without notice.
        variants[row] = codes.new_code(digest(plan.seed, students[row].id, [column[row] for column in columns]), taken)
        taken.add(variants[row])
    dealt = replace(
        plan.record,
        questions=questions,
        named=named,
        students=students if named else [Student(code, "") for code in variants],
        variants=variants,
        listed=roster if isinstance(roster, int) else len(roster),
    )
    return replace(dealt, form_boxes=_form_boxes(dealt))


def _with_pools_dealt(plan: Plan, students: list[Student], rows: list[int], earlier: Record | None) -> list[Question]:
    ids = [student.id for student in students]
    questions = []
    for own in plan.record.by_number.values():
        questions += pools.dealt(plan.seed, own, ids, rows, earlier) if own[0].pool else own
    return questions


def _form_boxes(record: Record) -> dict[str, list[Box]]:
    forms = sorted(set(filter(None, record.forms))) if record.boxes else []
    return {form: answer_page.boxes(record.in_form(form).questions, record.named) for form in forms}


def _everyone(roster: Sequence[Student] | int, earlier: Record | None, warn: Warn) -> list[Student]:
    """The roster, then those who have a paper from an earlier one."""
    before = earlier.students if earlier else []
    if isinstance(roster, int):
        return [Student(str(number + 1), "") for number in range(max(roster, len(before)))]
    if earlier:
        roster = with_paper_ids(roster, earlier, warn)
    now = {student.id: student for student in roster}
    gone = [student for student in before if student.id not in now]
    altered = [s for s in before if s.id in now and (s.name, s.language) != (now[s.id].name, now[s.id].language)]
    if gone:
        warn(
            Message(
                "{count} student(s) no longer on the roster; their papers stay on record but are left out of "
                "print.pdf: {ids}",
                count=len(gone),
                ids=_first_ids(gone),
            )
        )
    if altered:
        warn(
            Message(
                "{count} student(s) with a changed name or language; their papers are printed again, "
                "with the same numbers: {ids}",
                count=len(altered),
                ids=_first_ids(altered),
            )
        )
    return [*roster, *gone]


def _first_ids(students: Sequence[Student]) -> str:
    return ", ".join(student.id for student in students[:10])


def _givens(
    seed: str, question: Question, students: list[Student], rows: list[int], kept: dict[str, Any] | None
) -> dict[str, list[Any]]:
    new = [student for student, row in zip(students, rows, strict=True) if row < 0 or not kept]
    drawn = question.space.draw([stream(seed, student.id, question.number) for student in new], kept) if new else {}
    if not kept:
        return drawn
    fresh = {name: iter(drawn.get(name, ())) for name in kept}
    return {name: [next(fresh[name]) if row < 0 else column[row] for row in rows] for name, column in kept.items()}


def _warn_of_faults(question: Question, warn: Warn) -> None:
    papers = list(compress(zip(*question.givens.values(), strict=True), question.dealt))
    if question.graph.has_numbers and (count := len(set(papers))) < len(papers):
        warn(
            Message(
                "{question} has only {count} variant(s) for {papers} papers, so some share numbers.",
                question=question.label,
                count=count,
                papers=len(papers),
            )
        )
    rules = {item.name: item.tolerance for item in question.items}
    for name, kept in rounding.accepted(question.graph, question.solve(), rules, figures=4).items():
        if missed := int(np.sum(~kept & question.dealt)):
            warn(
                Message(
                    "{question}.{name}: on {missed} paper(s), a student who keeps four figures and reports three misses"
                    " the key. Consider a wider tolerance.",
                    question=question.id,
                    name=name,
                    missed=missed,
                )
            )
