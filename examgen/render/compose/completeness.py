"""Whether a paper gives all that its key uses, and no answer."""

from collections.abc import Iterator

from examgen.algebra.expr import Expr
from examgen.markup.text import SLOT
from examgen.messages import Message
from examgen.problems.graph import Values
from examgen.render.compose.question import QuestionView


def _printed(view: QuestionView, values: Values) -> tuple[set[str], set[str]]:
    """The names whose numbers stand on the paper, and those that shape its words or its figure."""
    wording = view.languages.wordings[0]
    numbers = set()
    shaping = {name for name, given in view.graph.givens.items() if given.hidden}
    for table, key in [("", "statement"), *(("parts", part.name) for part in view.parts if part.name)]:
        numbers.update(SLOT.findall(view.markup(wording, table, key, values)))
        shaping |= view.authors[wording.language].read
    if scene := view.figures.scene("figure", values):
        numbers.update(name for label in scene.labels for name in SLOT.findall(label.markup))
    return numbers, shaping | view.figures.names_read()


def _nodes(view: QuestionView, name: str) -> list[Expr]:
    step = view.graph.steps.get(name)
    return [] if step is None or step.expr is None else list(step.expr.walk())


def _reads_unprinted_table(view: QuestionView, name: str) -> bool:
    """Whether the step uses `lookup` or `interpolate`, whose rows no paper can print."""
    return view.graph.has_numbers and any(node.op in ("lookup", "interpolate") for node in _nodes(view, name))


def _asked(view: QuestionView) -> set[str]:
    return {item.answer.step for item in view.question.items if item.kind != "manual"}


def statement_faults(view: QuestionView, values: Values) -> Iterator[str]:
    """What the key uses and the paper lacks, and what the paper gives away."""
    graph = view.graph
    paper = Message("the {language} paper", language=view.languages.main)
    numbers, shaping = _printed(view, values)
    stated = numbers | {name for name in shaping if graph.nodes[name].options}
    asked = _asked(view)
    used = graph.sources(asked, stop=stated) - stated
    for name in graph.nodes:
        if name in used and (name in graph.givens or (_reads_unprinted_table(view, name) and name not in asked)):
            yield Message("the key uses {name}, which {paper} does not give", name=name, paper=paper)
        for table in (node.data["table"]["name"] for node in _nodes(view, name) if node.op == "table"):
            if name in used and table not in view.printed_tables:
                yield Message(
                    "the key reads {name} from the table {table}, which {paper} lacks; write {{{{ {table} }}}} in it",
                    name=name,
                    table=table,
                    paper=paper,
                )
        if name in asked & numbers:
            yield Message("{paper} prints the answer {name}", paper=paper, name=name)


def unprinted_tables(view: QuestionView) -> Iterator[str]:
    """Answers that are read from rows which the paper cannot show. An older model may have them."""
    for name in view.graph.steps:
        if name in _asked(view) and _reads_unprinted_table(view, name):
            yield Message(
                "the key reads {name} from a table that the paper lacks; make it a Table, and print that", name=name
            )
