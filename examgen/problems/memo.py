"""Reuses the result of an author's text or figure for every variant that would give the same."""

from collections.abc import Callable, Hashable, Mapping
from typing import Any, Generic, TypeVar

Result = TypeVar("Result")
_KEPT = 500  # so that memory does not grow with the class


class Memo(Generic[Result]):
    """Remembers which questions a run asked of its variant. The same answers would lead to the same result."""

    def __init__(self) -> None:
        self._results: dict[tuple[Any, ...], dict[tuple[Hashable, ...], Result]] = {}

    @property
    def questions(self) -> set[Any]:
        return {question for asked in self._results for question in asked}

    def find(self, answer: Callable[[Any], Hashable]) -> Result | None:
        for asked, results in self._results.items():
            if (result := results.get(tuple(map(answer, asked)))) is not None:
                return result
        return None

    def keep(self, answers: Mapping[Any, Hashable], result: Result) -> Result:
        results = self._results.setdefault(tuple(answers), {})
        if len(results) >= _KEPT:
            del results[next(iter(results))]
        results[tuple(answers.values())] = result
        return result
