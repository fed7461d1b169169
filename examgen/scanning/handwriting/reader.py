"""Reads the picture of a box, without the key."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

from examgen.scanning.cells import Candidate, Doubt, Picture, Reading
from examgen.scanning.handwriting import ink, spellings
from examgen.scanning.handwriting.crosses import read_crosses
from examgen.scanning.handwriting.network import Network
from examgen.scanning.handwriting.writing import find_writing

_WIDTH = 320


class Reader:
    """Loads the recogniser once. Raises ExamgenError if it is not installed."""

    def __init__(self) -> None:
        self._network = Network()

    def number(self, picture: Picture, whole: bool = False) -> Reading:
        writing = find_writing(picture)
        if writing is None:
            return Reading("")
        frames = self._network.run(writing.line(), _WIDTH)
        found: dict[str, float] = defaultdict(float)
        for symbols, probability in spellings.search(frames.symbols).items():
            if text := spellings.as_number(symbols):
                found[text] += probability
        total = sum(found.values())
        if total < 0.1:
            return Reading(frames.text, doubt=Doubt.UNREADABLE)
        ranked = sorted(found, key=found.__getitem__, reverse=True)
        candidates = tuple(Candidate(text, found[text] / total) for text in ranked[:12])
        overflows = (writing.mask & ~ink.inset(picture.shape, -10)).any()
        return Reading(ranked[0], candidates, Doubt.OVERFLOW if overflows else None)

    def formula(self, picture: Picture) -> Reading:
        writing = find_writing(picture)
        if writing is None:
            return Reading("")
        return Reading(self._network.run(writing.line(), _WIDTH).text, doubt=Doubt.FORMULA)

    def crosses(self, pictures: Mapping[str, Picture], most: int = 1) -> Reading:
        return read_crosses(pictures, most)

    def student_number(self, picture: Picture, known: Sequence[str]) -> Reading:
        reading = self.number(picture, whole=True)
        if reading.is_blank or reading.doubt:
            return reading
        if reading.text in known and reading.candidates[0].probability > 0.98:
            return reading
        return reading._replace(doubt=Doubt.UNSURE)
