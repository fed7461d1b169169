"""What a result remembers of its papers, for the frames and LaTeX objects that it can give later."""

import json
from dataclasses import replace
from pathlib import Path

from examgen.exams.record import Record
from examgen.problems.graph import Graph
from examgen.problems.space import Space


class Handout:
    """A record as it was when the result was made, and the folder that it came from."""

    def __init__(self, record: Record, folder: Path) -> None:
        self.record = record
        self.folder = folder.resolve()

    def __getstate__(self) -> dict[str, object]:
        """An author's Python functions cannot be pickled. The record holds their values."""
        questions = [replace(each, space=_without_functions(each.space)) for each in self.record.questions]
        return {"record": replace(self.record, questions=questions), "folder": self.folder}


def _without_functions(space: Space) -> Space:
    graph, draws = json.loads(json.dumps([space.graph.to_json(), space.to_json()]))
    return Space.from_json(Graph.from_json(graph), draws)
