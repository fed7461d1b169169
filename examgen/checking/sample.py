"""The draws that the checks look at."""

from dataclasses import dataclass
from functools import cached_property
from itertools import cycle, islice

import numpy as np

from examgen.digests import stream
from examgen.exams.record import Question, Record
from examgen.exams.trial import trial
from examgen.problems.bank import Loaded
from examgen.problems.graph import Values
from examgen.problems.texts import GUIDED, LANGUAGES, VOICES
from examgen.render.compose.composer import Composer
from examgen.render.compose.languages import Languages
from examgen.render.compose.question import QuestionView

Verdict = tuple[bool, str]  # whether a check passed, and what it found


@dataclass(frozen=True)
class Sample:
    problem: Loaded
    record: Record  # its papers take the three languages in turn

    @staticmethod
    def of(problem: Loaded, draws: int) -> "Sample":
        givens = problem.space.draw([stream("check", number) for number in range(draws)])
        return Sample(problem, trial(problem, givens, list(islice(cycle(VOICES), draws))))

    @property
    def question(self) -> Question:
        return self.record.questions[0]

    @cached_property
    def values(self) -> Values:
        return self.question.solve()

    @cached_property
    def composers(self) -> dict[str, Composer]:
        return {code: Composer(self.record, code, {self.problem.name: self.problem.folder}, ()) for code in VOICES}

    @cached_property
    def unguided(self) -> dict[str, QuestionView]:
        """The question with guidance = "none", in each language that has a wording for it."""
        question = trial(self.problem, self.question.givens, [], guidance="none").questions[0]
        languages = [code for code in LANGUAGES if GUIDED in str(self.problem.texts[code])]
        return {code: QuestionView(question, Languages(code), self.problem.folder) for code in languages}

    @cached_property
    def extremes(self) -> list[int]:
        """A few draws that between them hold the least and the greatest value of every given and answer."""
        columns = [self.values[name] for name in (*self.question.givens, *self.question.answers)]
        reached = np.array([column == end(column) for column in columns for end in (np.min, np.max)])
        rows = []
        while len(reached):
            rows.append(int(reached.sum(axis=0).argmax()))
            reached = reached[~reached[:, rows[-1]]]
        return rows

    def describe(self, row: int) -> str:
        """A draw as options of `examgen preview` or `solve`."""
        givens = {name: column[row] for name, column in self.question.givens.items()}
        return " ".join(f"--set {name}={v if isinstance(v, str) else f'{v:g}'}" for name, v in givens.items())
