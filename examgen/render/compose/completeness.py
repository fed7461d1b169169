"""Whether a paper gives all that its key uses, and no answer."""

from collections.abc import Iterator

from examgen.markup.text import SLOT
from examgen.problems.graph import Values
from examgen.render.compose.question import QuestionView


def _printed(view: QuestionView, values: Values) -> tuple[set[str], set[str]]:
    """The names whose numbers stand on the paper, and those that shape its words or its figure."""
    wording, numbers, shaping = view.languages.wordings[0], set(), set()
    for table, key in [("", "statement"), *(("parts", part.name) for part in view.parts if part.name)]:
        numbers.update(SLOT.findall(view.markup(wording, table, key, values)))
        shaping |= view.authors[wording.language].read
    for drawing in view.drawing("figure", values):
        numbers.update(name for label in drawing.scene.labels for name in SLOT.findall(label.markup))
    return numbers, shaping | view.shaping_figure()


def statement_faults(view: QuestionView, values: Values) -> Iterator[str]:
    """What the key uses and the paper lacks, and what the paper gives away."""
    graph, (numbers, shaping) = view.graph, _printed(view, values)
    stated = numbers | {name for name in shaping if graph.nodes[name].options}
    asked = {item.answer.step for item in view.question.items if item.kind != "manual"}
    used = graph.sources(asked, stop=stated) - stated
    for name, node in graph.nodes.items():
        expr = getattr(node, "expr", None)
        is_table = expr is not None and any(part.op in ("lookup", "interpolate") for part in expr.walk())
        if name in used and (name in graph.givens or (is_table and name not in asked)):
            yield f"the key uses {name}, which the {view.languages.main} paper does not give"
        if name in asked & numbers:
            yield f"the {view.languages.main} paper prints the answer {name}"
