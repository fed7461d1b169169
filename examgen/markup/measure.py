"""The printed size of maths and text, estimated in ems from the letter widths of Computer Modern."""

from functools import lru_cache

from examgen.markup import maths
from examgen.markup.maths import Node
from examgen.markup.text import spans
from examgen.markup.unit_names import plain_unit

_RELATIONS, _BINARY = "=<>≤≥≠≈≪≫⇒→", "+−×±"
_SPACES = {"thin": 0.17, "thick": 0.28, "quad": 1.0}


def _letters(text: str) -> float:
    return sum(
        0.31 if letter in " .,:;!'’·()/iıjlftrIİ" else 1.03 if letter in "MW%" else 0.85 if letter in "mw"
        else 0.77 if letter.isupper() else 0.53
        for letter in text
    )  # fmt: skip


def width(node: Node) -> float:
    inner = [width(child) for child in node.children]
    match node.kind:
        case "frac":
            return max(inner) + 0.3
        case "script":
            return inner[0] + 0.76 * max(inner[1:]) + 0.05
        case "sqrt" | "fence":
            return inner[0] + 0.95
        case "row" | "bar":
            return sum(inner)
        case "sign":
            return 1.36 if node.text in _RELATIONS else 1.22 if node.text in _BINARY else 0.6
        case "space":
            return _SPACES[node.text]
        case "slot":
            return float(node.text.partition(":")[2] or 4)
        case "unit":
            return 0.45 if node.text == "deg" else 0.2 + _letters(plain_unit(node.text, "tr"))  # the longer
        case "letter":
            return max(0.47, _letters(node.text)) + 0.05
    return _letters(node.text)


def slot(key: str, number: str, unit: str) -> str:
    """Maths for a slot that reserves the room of this number."""
    return rf"\slot{{{key}:{width(maths.quantity(number, unit)):.1f}}}"


@lru_cache(maxsize=8192)
def text_width(markup: str) -> float:
    return sum(
        width(maths.parse(span.text)) if span.kind in ("maths", "display") else _letters(span.text)
        for span in spans(markup)
    )
