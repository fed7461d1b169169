"""Pools: a question for which each student gets one of several problems."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from examgen.digests import stream
from examgen.errors import ExamgenError, suggest
from examgen.exams.fields import KeyAtFault
from examgen.exams.record import Question, Record
from examgen.exams.settings import QuestionSettings
from examgen.messages import Message
from examgen.problems.bank import Loaded
from examgen.problems.notation import own_symbols
from examgen.reading.text import fold


def own_settings(wanted: QuestionSettings, problems: Sequence[Loaded]) -> Iterator[QuestionSettings]:
    """For each problem, the question's settings without the names that only the others have.

    Raises ExamgenError at a name that none of them has, and if one would be left with nothing to ask.
    """
    known = {
        "givens": [list(problem.graph.givens) for problem in problems],
        "symbols": [list(own_symbols(problem.graph)) for problem in problems],
    }
    known |= dict.fromkeys(("ask", "weights", "tolerances"), [list(problem.graph.answers) for problem in problems])
    for key, names in known.items():
        anyone = [name for own in names for name in own]
        for name in getattr(wanted, key) or ():
            if fold(name) not in map(fold, anyone):
                cause = Message("no problem of the pool has the '{name}' of {key}", name=name, key=key)
                raise KeyAtFault(cause, fix=suggest(name, anyone), key=key)
    for place, problem in enumerate(problems):
        own = {key: _its_own(getattr(wanted, key), names, place) for key, names in known.items()}
        if own["ask"] == []:
            fix = Message("add some of these to it: {answers}", answers=", ".join(problem.graph.answers))
            raise KeyAtFault(Message("ask names no answer of {problem}", problem=problem.name), fix=fix, key="ask")
        yield wanted.model_copy(update=own)


def _its_own(written: Mapping[str, object] | list[str] | None, known: list[list[str]], place: int) -> object:
    """A name in another letter case is this problem's only if no problem has it as it is written."""
    exact = {name for names in known for name in names}

    def is_own(name: str) -> bool:
        return name in known[place] or (name not in exact and fold(name) in map(fold, known[place]))

    if isinstance(written, Mapping):
        return {name: value for name, value in written.items() if is_own(name)}
    return None if written is None else list(filter(is_own, written))


def pooled(questions: Sequence[Question]) -> list[Question]:
    """These as one pool. Raises ExamgenError if a column of the answer sheet would hold two kinds of answer."""
    kinds: dict[str, tuple[str, str]] = {}
    for question in questions:
        for item in question.items:
            kind = "number" if item.kind == "integer" else item.kind
            first_kind, first_problem = kinds.setdefault(item.id, (kind, question.problem))
            if kind != first_kind:
                cause = Message(
                    "{first} and {second} both ask for '{name}', but as different kinds",
                    first=first_problem,
                    second=question.problem,
                    name=item.name,
                )
                raise ExamgenError(
                    cause, fix=Message("pool problems that are alike, or leave that answer out with ask")
                )
    return [replace(question, pool={"dealt": []}) for question in questions]


def dealt(
    seed: str, pool: Sequence[Question], ids: Sequence[str], rows: Sequence[int], earlier: Record | None
) -> list[Question]:
    """The pool with each student's problem: the one on their earlier paper, or else one that their id decides.

    `rows` has each student's row in `earlier`, or -1.
    """
    number = pool[0].number
    names = [question.problem for question in pool]
    before = earlier.by_number.get(number, []) if earlier else []
    is_same_pool = sorted(question.problem for question in before) == sorted(names)
    chosen = []
    for student, row in zip(ids, rows, strict=True):
        if is_same_pool and row >= 0:
            chosen.append(next(question.problem for question in before if question.dealt[row]))
        else:
            chosen.append(min((stream(seed, student, number, name), name) for name in names)[1])
    return [replace(q, pool={"dealt": [int(name == q.problem) for name in chosen]}) for q in pool]
