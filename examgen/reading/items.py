"""Items in headings and cells: `Q1.F_max`, `q1.f_max [kN]`, `3. Q1.F_max: the largest force (kN)`."""

import re
from collections.abc import Sequence

from examgen.reading.text import fold

_QUIZ_EXTRA = re.compile(
    r".*\[(score|feedback|puan|geri bildirim)\]|(points|feedback|puan|geri bildirim) - .*", re.DOTALL
)


class ItemMatcher:
    def __init__(self, items: Sequence[str]) -> None:
        self._items = sorted(items, key=len, reverse=True)
        self.twins = {item: [other for other in items if fold(other) == fold(item)] for item in items}
        spellings = (
            re.escape(fold(item)).replace("_", "[ _]").replace(r"\.", "[ ._:-]{1,3}", 1) for item in self._items
        )
        names = "|".join(f"({spelling})" for spelling in spellings) or "(?!)"
        self._pattern = re.compile(rf"(?:\d+ ?[.)-] ?|[(\[])?(?:{names})(?!\w|\.\w)")

    def find(self, text: str) -> str | None:
        """The item that the text starts with. Letter case counts only between twins such as tau_M and tau_m."""
        found = self._pattern.match(fold(text))
        if not (found and found.lastindex) or is_quiz_extra(text):
            return None
        return max(self.twins[self._items[found.lastindex - 1]], key=lambda item: _same_letters(item, text))


def _same_letters(item: str, text: str) -> int:
    name = item.partition(".")[2]
    typed = re.search(re.escape(name).replace("_", "[ _]"), text, re.IGNORECASE)
    return sum(a == b for a, b in zip(name, typed[0] if typed else "", strict=False))


def is_quiz_extra(heading: str) -> bool:
    """Whether this is a score or feedback column, which a form in quiz mode adds to each question."""
    return bool(_QUIZ_EXTRA.fullmatch(fold(heading)))
