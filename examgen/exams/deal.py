"""Gives each student a paper, and keeps every paper that was given before."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from examgen.errors import ExamgenError
from examgen.exams import codes
from examgen.exams.answering import answered, check_tolerances
from examgen.exams.plan import Plan
from examgen.exams.record import Question, Record
from examgen.problems import rounding
from examgen.problems.space import Space, digest, stream
from examgen.reading.roster import Student

Warn = Callable[[str], None]
_EXAM_FIELDS = {"seed_digest": "the seed", "named": "a roster instead of --variants, or the reverse",
                "language": "the language", "tolerance": "the tolerance", "groups": "the optional groups",
                "style_digest": "the logo or the layouts"}  # fmt: skip
_QUESTION_FIELDS = {"problem": "the problem", "points": "the points", "group": "the group",
                    "asked": "the answers, weights or tolerances", "draw_digest": "how the givens are drawn",
                    "working_space": "the working space", "texts": "the problem's texts",
                    "figure_digest": "the figure"}  # fmt: skip


def changes(old: Record, new: Record) -> list[str]:
    """What differs between two exams that a paper or a key would show."""
    found = [words for name, words in _EXAM_FIELDS.items() if getattr(old, name) != getattr(new, name)]
    found += [f"the {key}" for key in new.cover if old.cover.get(key, {}) != new.cover[key]]
    if len(old.questions) != len(new.questions):
        return [*found, "the number of questions"]
    for before, now in zip(old.questions, new.questions, strict=True):
        differing = [words for name, words in _QUESTION_FIELDS.items() if getattr(before, name) != getattr(now, name)]
        differing += ["the problem's formulas"] if before.graph.to_json() != now.graph.to_json() else []
        found += [f"{now.id}: {words}" for words in differing[:1]]
    return found


def deal(plan: Plan, roster: Sequence[Student] | int, earlier: Record | None, warn: Warn) -> Record:
    """The record for a roster or a number of nameless papers. Givens are drawn again only where they must be."""
    named = not isinstance(roster, int)
    if earlier and (earlier.seed_digest, earlier.named) != (plan.record.seed_digest, named):
        earlier = None
    students = _everyone(roster, earlier, warn)
    old_ids = [s.id if named else str(row + 1) for row, s in enumerate(earlier.students)] if earlier else []
    old_rows = {student_id: row for row, student_id in enumerate(old_ids)}
    rows = [old_rows.get(student.id, -1) for student in students]
    questions, kept_all = [], bool(earlier) and len(earlier.questions if earlier else []) == len(plan.spaces)
    for question, space in zip(plan.record.questions, plan.spaces, strict=True):
        old = next((q for q in earlier.questions if q.number == question.number), None) if earlier else None
        kept = old.givens if old and old.draw_digest == question.draw_digest else None
        kept_all = kept_all and bool(kept)
        try:
            questions.append(answered(question, _givens(plan.seed, question, space, students, rows, kept)))
            check_tolerances(questions[-1])
            _warn_of_faults(questions[-1], warn)
        except ExamgenError as error:
            raise error.at(f"{plan.path}, question {question.number}") from None
    variants = [earlier.variants[row] if earlier and kept_all and row >= 0 else "" for row in rows]
    taken, source = set(variants), digest(plan.seed, [question.draw_digest for question in questions])
    for row in sorted(range(len(students)), key=lambda row: students[row].id):
        variants[row] = variants[row] or codes.new_code(source + students[row].id, taken)
        taken.add(variants[row])
    return replace(
        plan.record,
        questions=questions,
        named=named,
        students=students if named else [Student(code, "") for code in variants],
        variants=variants,
        listed=roster if isinstance(roster, int) else len(roster),
    )


def _everyone(roster: Sequence[Student] | int, earlier: Record | None, warn: Warn) -> list[Student]:
    """The roster, then those who have a paper from an earlier one."""
    before = earlier.students if earlier else []
    if isinstance(roster, int):
        return [Student(str(number + 1), "") for number in range(max(roster, len(before)))]
    now = {student.id: student for student in roster}
    gone = [student for student in before if student.id not in now]
    altered = [s for s in before if s.id in now and (s.name, s.language) != (now[s.id].name, now[s.id].language)]
    for group, news in (
        (gone, "no longer on the roster; their papers stay on record but are left out of print.pdf"),
        (altered, "with a changed name or language; their papers are printed again, with the same numbers"),
    ):
        if group:
            warn(f"{len(group)} student(s) {news}: {', '.join(student.id for student in group[:10])}")
    return [*roster, *gone]


def _givens(
    seed: str, question: Question, space: Space, students: list[Student], rows: list[int], kept: dict[str, Any] | None
) -> dict[str, list[Any]]:
    new = [student for student, row in zip(students, rows, strict=True) if row < 0 or not kept]
    drawn = space.draw([stream(seed, student.id, question.number) for student in new], kept) if new else {}
    if not kept:
        return drawn
    fresh = {name: iter(drawn.get(name, ())) for name in kept}
    return {name: [next(fresh[name]) if row < 0 else column[row] for row in rows] for name, column in kept.items()}


def _warn_of_faults(question: Question, warn: Warn) -> None:
    papers = list(zip(*question.givens.values(), strict=True))
    if len(set(papers)) < len(papers):
        warn(f"{question.id} has only {len(set(papers))} variant(s) for {len(papers)} papers, so some share numbers.")
    rules = {item.name: item.tolerance for item in question.items}
    for name, kept in rounding.accepted(question.graph, question.solve(), rules, figures=4).items():
        if not kept.all():
            warn(
                f"{question.id}.{name}: on {np.sum(~kept)} paper(s), a student who keeps four figures and reports "
                "three misses the key. Consider a wider tolerance."
            )
