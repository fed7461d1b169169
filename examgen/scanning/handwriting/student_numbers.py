"""Whether a written student number is surely one on the roster."""

from collections.abc import Sequence

from examgen.scanning.cells import Doubt, Reading

_SURE = 0.9  # below this it may be the number of someone who is not on the roster
_SURE_AMONG_NEIGHBOURS = 0.98  # where one misread digit would give another student
_MOST_FOR_OTHERS = 0.002


def match(reading: Reading, known: Sequence[str]) -> Reading:
    """The reading as the roster spells it, or with a doubt. The roster never chooses among the candidates."""
    if reading.doubt:
        return reading
    digits = reading.text.lstrip("0")  # spreadsheets drop these zeros
    same = {student for student in known if student.lstrip("0") == digits}
    others = {student.lstrip("0") for student in known} - {digits}
    needed = _SURE_AMONG_NEIGHBOURS if any(_is_one_off(digits, other) for other in others) else _SURE
    for_others = sum(probability for text, probability in reading.candidates if text.lstrip("0") in others)
    if len(same) != 1 or reading.candidates[0].probability < needed or for_others > _MOST_FOR_OTHERS:
        return reading._replace(doubt=Doubt.UNSURE)
    return reading._replace(text=same.pop())


def _is_one_off(first: str, second: str) -> bool:
    if len(first) == len(second):
        return sum(a != b for a, b in zip(first, second, strict=True)) == 1
    shorter, longer = sorted((first, second), key=len)
    return any(longer[:place] + longer[place + 1 :] == shorter for place in range(len(longer)))
