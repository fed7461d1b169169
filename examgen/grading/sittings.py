"""Which paper a student is graded on, and which of their rows in the files answer it."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from examgen.exams import codes
from examgen.exams.record import Record
from examgen.grading.answer_files import Part
from examgen.grading.mixed_papers import UNKNOWN, variant_items
from examgen.grading.own_papers import OwnPapers
from examgen.grading.queries import Query
from examgen.listener import Warn
from examgen.messages import Message, all_of
from examgen.reading.names import Likeness, likeness
from examgen.reading.student import Student


class Sitting(NamedTuple):
    paper: int  # a row of the record, or UNKNOWN
    parts: Sequence[Part]


class Sittings:
    """Decides for one student after another, and collects the queries that arise."""

    def __init__(self, record: Record, own: OwnPapers, by_variant: bool, warn: Warn) -> None:
        self._record = record
        self._own = own
        self._trust_codes = by_variant or not record.named
        self._warn = warn
        self._variant_items = variant_items(record)
        self.queries: list[Query] = []

    def of(self, student: Student, parts: Sequence[Part]) -> Sitting:
        current = self._own.current.get(student.id, UNKNOWN)
        resits = self._own.has_several(student.id)
        if len(parts) == 1 and not resits:  # nearly everyone
            code = parts[0].code
            if current != UNKNOWN and code in ("", self._record.variants[current]):
                return Sitting(current, parts)
        # A row without answers, as on a blank answer sheet, says nothing of which paper was sat.
        answering = [part for part in parts if part.has_answers()] if len(parts) > 1 else parts
        if not self._record.named:
            self._compare_names(student, answering)
        if self._trust_codes and (sitting := self._by_code(student, parts, answering)):
            return sitting
        if current == UNKNOWN:
            self._report_bad_code(student, answering or parts)
            return Sitting(UNKNOWN, parts)
        sitting = self._newest(student, parts, answering) if resits else Sitting(current, parts)
        for part in sitting.parts:
            if part.code and (part in answering or not answering):
                self._check_code(student, part, sitting.paper)
        return sitting

    def _query(self, student: Student, reason: str, **blanks: Any) -> None:
        self.queries.append(Query(student, reason, blanks))

    def _by_code(self, student: Student, parts: Sequence[Part], answering: Sequence[Part]) -> Sitting | None:
        """The sitting that the variant codes point to, unless they point to none but the student's own papers."""
        coded = [part for part in answering if part.code] or [part for part in parts if part.code]
        papers = {paper: part for part in coded if (paper := self._own.with_code(part.code)) is not None}
        if papers.keys() <= set(self._own.newest_first(student.id)):
            return None
        if len(papers) > 1 and answering:
            found = ", ".join(f"{part.code}: {part.row}" for part in papers.values())
            self._query(student, "two_variants", detail=found)
            variants = all_of(
                Message("'{code}' ({where})", code=part.code, where=part.where) for part in papers.values()
            )
            self._warn(
                Message(
                    "{student} has answers under the variants {variants}, and was not graded",
                    student=student.id,
                    variants=variants,
                )
            )
            return Sitting(UNKNOWN, answering)
        paper = min(papers)
        for part in coded:
            self._check_code(student, part, paper)
        return Sitting(paper, parts)

    def _newest(self, student: Student, parts: Sequence[Part], answering: Sequence[Part]) -> Sitting:
        """Of a student who was given a make-up: the newest paper that has answers."""
        paper_of = {part: self._own.answered(student.id, part.code, part.cells()) for part in parts}
        answered = {paper_of[part] for part in answering or parts}
        paper = next((each for each in self._own.newest_first(student.id) if each in answered), None)
        if paper is None:
            return Sitting(self._own.current[student.id], parts)
        code = self._record.variants[paper]
        counting = [part for part in answering if paper_of[part] == paper]
        replaced = [part for part in answering if paper_of[part] != paper]
        for part in replaced:
            earlier = self._record.variants[paper_of[part]]
            self._warn(
                Message(
                    "{where}: {student} has answers to two papers; the newer, {newer}, counts, and these answers "
                    "to {earlier} do not",
                    where=part.where,
                    student=student.id,
                    newer=code,
                    earlier=earlier,
                )
            )
        for part in counting:
            self._check_fit(student, part, paper, replaced)
        return Sitting(paper, [part for part in parts if paper_of[part] == paper])

    def _check_fit(self, student: Student, part: Part, paper: int, replaced: Sequence[Part]) -> None:
        """Report where the answers, and not a code, chose the paper, or where they speak against the choice."""
        code = self._record.variants[paper]
        fitted = self._own.plainly_fitted(student.id, part.cells())
        if self._own.belongs_to(student.id, part.code):
            if fitted not in (None, paper):
                other = self._record.variants[fitted or 0]
                self._query(student, "fits_other_paper", row=part.row, own=code, code=other)
                self._warn(
                    Message(
                        "{where}: {student} was graded on {code}, but the answers fit their paper {other}",
                        where=part.where,
                        student=student.id,
                        code=code,
                        other=other,
                    )
                )
        elif paper != self._own.current[student.id]:
            self._warn(
                Message(
                    "{where}: the answers of {student} fit their earlier paper {code}, and were graded on it",
                    where=part.where,
                    student=student.id,
                    code=code,
                )
            )
        elif fitted is None and replaced and all(part.answered().isdisjoint(each.answered()) for each in replaced):
            self._query(student, "which_paper", row=part.row, own=code)  # perhaps the rest of the earlier sheet

    def _check_code(self, student: Student, part: Part, paper: int) -> None:
        coded = self._own.with_code(part.code)
        if coded == paper or not codes.as_printed(part.code):
            return
        own = self._record.variants[paper]
        other = "" if coded is None else self._record.students[coded].id
        self.queries.append(Query(student, "other_variant", {"code": part.code, "own": own}, other))
        fix = Message("; if they did sit that paper, add --by-variant") if other else ""
        self._warn(
            Message(
                "{where}: the variant is '{code}', but {student} was graded on {own}{fix}",
                where=part.where,
                code=part.code,
                student=student.id,
                own=own,
                fix=fix,
            )
        )

    def _report_bad_code(self, student: Student, answering: Sequence[Part]) -> None:
        """Report each row that has answers, unless its questions have codes of their own."""
        if any(part.file.table.cells[item][part.entry] for part in answering for item in self._variant_items):
            return
        for part in answering:
            scanned = any((part.entry, item) in part.file.table.seen_blank for item in part.file.items)
            if not (part.has_answers() or scanned or any(part.cells().values())):
                continue
            code = codes.as_printed(part.code)
            near = codes.near(code, self._own.row_of_code)
            self._query(student, "bad_variant", row=part.row, code=part.code, near=near)
            if not code:
                cause = Message("is empty")
            elif codes.is_well_formed(code):
                cause = Message("is not of this exam")
            else:
                cause = Message("fails its check letter")
            hint = Message("; near it: {near}", near=", ".join(near)) if near else ""
            self._warn(
                Message(
                    "{where}: the variant code '{code}' {cause}, so {student} was not graded{hint}",
                    where=part.where,
                    code=part.code,
                    cause=cause,
                    student=student.id,
                    hint=hint,
                )
            )

    def _compare_names(self, student: Student, answering: Sequence[Part]) -> None:
        """With no roster, two files may give one id to two people."""
        for part in answering:
            name = part.file.table.names[part.entry]
            if name and student.name and likeness(name, student.name) is Likeness.NONE:
                self._query(student, "perhaps_anothers", row=part.row, detail=name)
                self._warn(
                    Message(
                        "{where}: the id '{student}' has the name '{name}' here, and '{other}' too",
                        where=part.where,
                        student=student.id,
                        name=name,
                        other=student.name,
                    )
                )
