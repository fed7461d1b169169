"""Who on today's roster is who on the papers, when ids have been corrected or taken from another column."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import cached_property

from examgen.errors import ExamgenError, listing
from examgen.exams.record import Record
from examgen.listener import Warn
from examgen.messages import Message
from examgen.reading.ids import IdMatcher, id_key, name_key
from examgen.reading.names import Likeness, NameIndex, likeness
from examgen.reading.student import EARLIER_ID, ROSTER_ID, Roster, Student

_Keys = Callable[[int], Iterable[object]]  # what is known of the student in a row
_NEEDS_REBUILD = Message("", option="rebuild")  # a place that prints as nothing


def with_paper_ids(roster: Sequence[Student], earlier: Record, warn: Warn) -> list[Student]:
    """The roster, in which everyone who has a paper keeps the id on it. Their new id finds them too.

    Raises ExamgenError if it is not clear whose a paper is, or if an id would stand for two people.
    """
    pairs = _Pairs(roster, earlier)
    if unclear := pairs.unclear_papers():
        cause = Message(
            "the roster no longer has the ids on the papers of {students}, and its names do not tell who is who",
            students=_described(earlier.students, unclear),
        )
        fix = Message(
            "keep the earlier ids in the roster, in a column of their own. If the papers were not handed out, "
            "add --rebuild."
        )
        raise ExamgenError(cause, where=_NEEDS_REBUILD, fix=fix)
    students = list(roster)
    for row, paper in pairs.paper_of.items():
        students[row] = _keeping_id(roster[row], earlier.students[paper])
    gone = [earlier.students[paper] for paper in pairs.free_papers()]
    _refuse_shared_ids(students, gone)
    renamed = [
        Message("{new} for {old}", new=roster[row].id, old=students[row].id)
        for row, paper in sorted(pairs.paper_of.items())
        if roster[row].id != students[row].id
    ]
    if renamed:
        warn(
            Message(
                "These ids are taken for those on the papers: {renamed}. The papers stay as they are, and answers "
                "may have either id. To print corrected ids, with the same numbers, add --rebuild.",
                renamed=listing(renamed),
            )
        )
    return students


def with_roster_ids(earlier: Record, roster: Sequence[Student]) -> Record:
    """For --rebuild: the record in which everyone has the roster's id, with the numbers that they had.

    A paper is left out if it is not clear whose it is, or if its owner has gone and its id is now another's.
    """
    pairs = _Pairs(roster, earlier)
    taken = {id_key(student.id) for student in roster}
    unclear = set(pairs.unclear_papers())
    owners = {paper: _taking_id(roster[row], earlier.students[paper]) for row, paper in pairs.paper_of.items()}
    for paper in pairs.free_papers():
        if paper not in unclear and id_key(earlier.students[paper].id) not in taken:
            owners[paper] = earlier.students[paper]
    papers = sorted(owners)
    by_old_id = {earlier.students[paper].id: owners[paper] for paper in papers}
    return replace(
        earlier.select(papers),
        students=[owners[paper] for paper in papers],
        listed=sum(paper < earlier.listed for paper in papers),
        earlier_papers=[
            replace(paper, student=by_old_id[paper.student.id])
            for paper in earlier.earlier_papers
            if paper.student.id in by_old_id
        ],
    )


class _Pairs:
    """Pairs each row of the roster with a paper, by the surest evidence first."""

    def __init__(self, roster: Sequence[Student], earlier: Record) -> None:
        self.paper_of: dict[int, int] = {}
        self._roster = roster
        self._before = earlier.students
        self._listed = earlier.listed
        today = [(student.id, student.name) for student in roster]
        if today == [(student.id, student.name) for student in self._before]:  # the usual case, quickly
            self.paper_of = {row: row for row in range(len(roster))}
        else:
            self._pair_all()

    @cached_property
    def _names(self) -> list[str]:
        return [name_key(student.name) for student in self._roster]

    @cached_property
    def _old_names(self) -> list[str]:
        return [name_key(student.name) for student in self._before]

    def free_papers(self) -> list[int]:
        paired = set(self.paper_of.values())
        return [paper for paper in range(len(self._before)) if paper not in paired]

    def unclear_papers(self) -> list[int]:
        """Papers that may belong to one of the students who seem to be new."""
        papers = [paper for paper in self.free_papers() if paper < self._listed]
        if not (self.paper_of or (any(self._names) and any(self._old_names))):
            return papers
        newcomers: dict[str, list[int]] = {}
        for row in self._free_rows():
            newcomers.setdefault(self._names[row], []).append(row)
        return [
            paper
            for paper in papers
            if self._old_names[paper]
            and not all(self._are_two_people(row, paper) for row in newcomers.get(self._old_names[paper], ()))
        ]

    def _pair_all(self) -> None:
        roster = self._roster
        before = self._before
        names = self._names
        old_names = self._old_names
        cells = self._column_of_paper_ids()
        # The same name, with the id on the paper or with any other id that is known.
        self._pair(lambda row: [(cells[row], names[row])], lambda paper: [(before[paper].id, old_names[paper])])
        self._pair(
            lambda row: [(key, names[row]) for key in {id_key(cells[row]), *_all_ids(roster[row])} if names[row]],
            lambda paper: [(key, old_names[paper]) for key in _all_ids(before[paper])],
        )
        # The same e-mail address, then the same name alone.
        self._pair(lambda row: _addresses(roster[row]), lambda paper: _addresses(before[paper]))
        self._pair(
            lambda row: filter(None, [names[row]]),
            lambda paper: [old_names[paper]],
            unless=self._are_two_people,
        )
        # An id with another name is a corrected name, unless the class has been given other ids.
        moved = sum(id_key(cells[row]) != id_key(before[paper].id) for row, paper in self.paper_of.items())
        if moved <= 2 or 2 * moved < len(self.paper_of):
            self._pair(lambda row: [cells[row]], lambda paper: [before[paper].id])
            self._pair(lambda row: [id_key(cells[row])], lambda paper: [id_key(before[paper].id)])
        self._pair(lambda row: [roster[row].id], lambda paper: [before[paper].lms.get(ROSTER_ID)])
        self._pair_by_spelling()
        # Where the class has other ids, they come from another list, which may spell a name differently.
        renumbered = sum(id_key(roster[row].id) != id_key(before[paper].id) for row, paper in self.paper_of.items())
        if 2 * renumbered > len(self.paper_of):
            self._pair_by_like_names()

    def _column_of_paper_ids(self) -> list[str]:
        """The roster's column that agrees best with the papers: in ids and names, then in ids, then in order."""
        columns = [[student.id for student in self._roster]]
        if isinstance(self._roster, Roster):
            columns += self._roster.other_columns
        papers = {id_key(student.id): paper for paper, student in enumerate(self._before)}
        namesakes = Counter(self._names)

        def agreement(cells: list[str]) -> tuple[int, int, int]:
            counts = Counter(map(id_key, cells))
            found = {
                row: papers[key] for row, key in enumerate(map(id_key, cells)) if key in papers and counts[key] == 1
            }
            same_name = [row for row in found if self._names[row] and self._names[row] == self._old_names[found[row]]]
            nameless = [row for row in found if not (self._names[row] and self._old_names[found[row]])]
            undecided = [*nameless, *(row for row in same_name if namesakes[self._names[row]] > 1)]
            return len(same_name), len(nameless), sum(row == found[row] for row in undecided)

        return max(columns, key=agreement)

    def _pair(
        self, keys: _Keys, old_keys: _Keys, unless: Callable[[int, int], bool] = lambda row, paper: False
    ) -> None:
        """Pair a free row and a free paper that share a key which no other free one has."""
        rows = _by_key(self._free_rows(), keys)
        papers = _by_key(self.free_papers(), old_keys)
        candidates = {
            (rows[key][0], papers[key][0]) for key in rows if len(rows[key]) == 1 and len(papers.get(key, ())) == 1
        }
        row_counts = Counter(row for row, _ in candidates)
        paper_counts = Counter(paper for _, paper in candidates)
        for row, paper in sorted(candidates):
            if row_counts[row] == 1 and paper_counts[paper] == 1 and not unless(row, paper):
                self.paper_of[row] = paper

    def _pair_by_spelling(self) -> None:
        """Pair an id with a paper's other id, such as a login with an e-mail address, where no name says otherwise."""
        matcher = IdMatcher([self._before[paper] for paper in self.free_papers()])
        self._pair(
            lambda row: [matcher.find(self._roster[row].id)],
            lambda paper: [self._before[paper].id],
            unless=lambda row, paper: bool(self._names[row] and self._old_names[paper]),
        )

    def _pair_by_like_names(self) -> None:
        """Pair `Ayşe Nur Örnek` with the paper of `Ayşe Örnek`."""
        index = NameIndex({self._before[paper].id: self._before[paper].name for paper in self.free_papers()})
        self._pair(
            lambda row: index.closer_than(self._roster[row].name, Likeness.NONE),
            lambda paper: [self._before[paper].id],
            unless=self._are_two_people,
        )

    def _free_rows(self) -> list[int]:
        return [row for row in range(len(self._roster)) if row not in self.paper_of]

    def _are_two_people(self, row: int, paper: int) -> bool:
        """Whether namesakes differ in both their id and their e-mail address."""
        now = _addresses(self._roster[row])
        then = _addresses(self._before[paper])
        both_have_numbers = "@" not in self._roster[row].id + self._before[paper].id
        return bool(now and then and both_have_numbers) and now.isdisjoint(then)


def _by_key(rows: list[int], keys: _Keys) -> dict[object, list[int]]:
    index: dict[object, list[int]] = {}
    for row in rows:
        for key in set(keys(row)):
            index.setdefault(key, []).append(row)
    return index


def _all_ids(student: Student) -> set[str]:
    return {id_key(student.id), *(id_key(value) for key, value in student.lms.items() if key != "section")}


def _addresses(student: Student) -> set[str]:
    return {key for key in _all_ids(student) if "@" in key}


def _keeping_id(now: Student, then: Student) -> Student:
    """Today's student under the id on their paper."""
    earlier_ids = {key: value for key, value in then.lms.items() if key.startswith(EARLIER_ID)}
    if now.id == then.id:
        return replace(now, lms=now.lms | earlier_ids)
    lms = _lasting_ids(then) | now.lms
    if not _has_lost_zeros(now, then):
        lms[ROSTER_ID] = now.id
    name = now.name if likeness(now.name, then.name) is Likeness.NONE else then.name
    return Student(then.id, name, now.language, lms)


def _taking_id(now: Student, then: Student) -> Student:
    """The student on a paper under today's id."""
    if now.id == then.id or _has_lost_zeros(now, then):
        return then
    count = sum(key.startswith(EARLIER_ID) for key in then.lms)
    return replace(then, id=now.id, lms=_lasting_ids(then) | now.lms | {f"{EARLIER_ID}_{count + 1}": then.id})


def _lasting_ids(then: Student) -> dict[str, str]:
    """A student's other ids, without the copies of the one that is being corrected."""
    copies = [key for key in ("id_number", "sis_user_id") if then.lms.get(key) == then.id]
    return {key: value for key, value in then.lms.items() if key not in (ROSTER_ID, *copies)}


def _has_lost_zeros(now: Student, then: Student) -> bool:
    return then.id == now.id.zfill(len(then.id))


def _refuse_shared_ids(students: list[Student], gone: list[Student]) -> None:
    """Refuse an id that is one person's on the roster and another's on a paper: answers could not be told apart."""
    everyone = [*students, *gone]
    counts = Counter(student.id for student in everyone)
    matcher = IdMatcher(everyone)
    shared = [
        row
        for row, student in enumerate(students)
        if (counts[student.id] > 1 and ROSTER_ID not in student.lms) or matcher.find(student.roster_id) != student.id
    ]
    if shared:
        listed = listing([f"{students[row].roster_id} ({students[row].name})".removesuffix(" ()") for row in shared], 5)
        cause = Message("these ids on the roster are on other students' papers: {listed}", listed=listed)
        fix = Message(
            "if the papers were handed out, build and grade with the earlier ids (name their column with "
            "--id-column). Otherwise add --rebuild: everyone keeps their numbers, under the new id."
        )
        raise ExamgenError(cause, where=_NEEDS_REBUILD, fix=fix)


def _described(students: Sequence[Student], rows: list[int]) -> Message:
    return listing([f"{students[row].id} {students[row].name}".strip() for row in rows], 5)
