"""Reads the picture of a box, without the key."""

import re
from collections.abc import Mapping, Sequence

from examgen.scanning.cells import Candidate, Doubt, Picture, Reading
from examgen.scanning.handwriting import ink, layout, looks, strikes, student_numbers
from examgen.scanning.handwriting.adapter import Adapter
from examgen.scanning.handwriting.crosses import read_crosses
from examgen.scanning.handwriting.looks import Look
from examgen.scanning.handwriting.network import Network
from examgen.scanning.handwriting.views import VIEWS
from examgen.scanning.handwriting.writing import Writing, find_writing

_ENOUGH = (0.95, 0.8)  # the confidence after one look, and after two, that saves the next
_UNCLEAR_STRIKE = (0.03, 0.98)  # between these probabilities, the next look is taken too
_LEGIBLE = 0.5
_FAINT = 0.1  # darkness
_MOST_CANDIDATES = 12
_SUREST = 0.9999  # only a person's reading is certain
_FRACTION_FOR_WHOLE = 0.1  # how much less likely a decimal mark is in a count
_PROSE = re.compile(r"[a-zçğıöşü]{5}|[a-zçğıöşü]{3} [a-zçğıöşü]{2}")
_WORD = re.compile(r"[^\W\d_]{3}")


class Reader:
    """Loads the recogniser once. Raises ExamgenError if it is not installed."""

    def __init__(self) -> None:
        self._network = Network()
        self._adapter = Adapter.load()

    def number(self, picture: Picture, whole: bool = False) -> Reading:
        """The number in a box, with a point as its decimal mark and `e` for a power of ten.

        `whole` says that a count was asked for; a clearly written fraction is still read as one.
        """
        writing = _find(picture)
        if isinstance(writing, Reading):
            return writing
        seen = self._look(writing, _ENOUGH)
        if seen.legible * seen.confidence < _LEGIBLE and self._is_mirrored_print(writing):
            return Reading("")
        reading = _reading(writing, _favouring_whole(seen) if whole else seen)
        has_unit = any(character.isalpha() or character in "=≈" for character in seen.free_text)
        if not reading.doubt and not has_unit and layout.has_gap(writing):
            return reading._replace(doubt=Doubt.SEVERAL)
        return reading

    def formula(self, picture: Picture) -> Reading:
        """Blank, or the best free text for a person to correct."""
        writing = _find(picture)
        if isinstance(writing, Reading):
            return writing
        if self._is_mirrored_print(writing):
            return Reading("")
        return Reading(self._network.run(VIEWS[1].of(writing)).text, doubt=Doubt.FORMULA)

    def crosses(self, pictures: Mapping[str, Picture], most: int = 1) -> Reading:
        """The options whose boxes are crossed, ticked or circled, joined by spaces. More than `most` is a doubt."""
        return read_crosses(pictures, most)

    def student_number(self, picture: Picture, known: Sequence[str]) -> Reading:
        """The digits in a box, with a doubt unless they are surely one of the `known` ids."""
        writing = _find(picture)
        if isinstance(writing, Reading):
            return Reading("", doubt=writing.doubt or Doubt.UNREADABLE)
        seen = _favouring_whole(self._look(writing, ()))
        return student_numbers.match(_reading(writing, seen), known)

    def _is_mirrored_print(self, writing: Writing) -> bool:
        """Whether it is pale, and reads as words from the other side of the sheet."""
        if writing.strength > layout.DARKEST_SHOW_THROUGH:
            return False
        text = self._network.run(VIEWS[1].of(writing)[:, ::-1]).text
        return bool(_PROSE.search(text)) and not any(character.isdigit() for character in text)

    def _look(self, writing: Writing, enough: Sequence[float]) -> Look:
        """The mean of a look through each view, or through the first few if they give `enough` confidence."""
        taken: list[Look] = []
        for index, view in enumerate(VIEWS):
            frames = self._network.run(view.of(writing))
            taken.append(looks.look(frames, self._adapter.adapt(frames)))
            seen = looks.together(taken)
            if seen.struck > _UNCLEAR_STRIKE[1]:
                break
            is_plain = seen.struck < _UNCLEAR_STRIKE[0] and seen.legible > _LEGIBLE
            if index < len(enough) and is_plain and seen.confidence >= enough[index]:
                break
        return seen


def _find(picture: Picture) -> Writing | Reading:
    """The writing in a box, or the reading of one that has none."""
    dark = ink.of(picture)
    writing = find_writing(dark)
    if writing is None:
        return Reading("", doubt=layout.trace(dark))
    return Reading("") if layout.shows_through(dark, writing) else writing


def _favouring_whole(seen: Look) -> Look:
    weights = {text: p * (_FRACTION_FOR_WHOLE if "." in text else 1) for text, p in seen.numbers.items()}
    scale = sum(seen.numbers.values()) / (sum(weights.values()) or 1)
    return seen._replace(numbers={text: weight * scale for text, weight in weights.items()})


def _reading(writing: Writing, seen: Look) -> Reading:
    ranked = sorted(seen.numbers.items(), key=lambda entry: -entry[1])[:_MOST_CANDIDATES]
    candidates = tuple(Candidate(text, min(probability, _SUREST)) for text, probability in ranked)
    is_worded = seen.legible < _LEGIBLE and _WORD.search(seen.free_text)
    text = seen.free_text if is_worded or not candidates else seen.best
    return Reading(text, candidates, _doubt(writing, seen))


def _doubt(writing: Writing, seen: Look) -> Doubt | None:
    if writing.strength < (_FAINT if seen.legible > _LEGIBLE else layout.DARKEST_SHOW_THROUGH):
        return Doubt.FAINT
    if strikes.is_struck(writing, seen.struck):
        return Doubt.CROSSED_OUT
    if layout.overflows(writing):
        return Doubt.OVERFLOW
    if layout.has_other_writing(writing):
        return Doubt.SEVERAL
    if seen.legible < _LEGIBLE or (layout.ends_raised(writing) and "e" not in seen.best):
        return Doubt.UNREADABLE
    return None
