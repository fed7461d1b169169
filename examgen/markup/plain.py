"""Maths and text as plain Unicode, for terminals, spreadsheets and notes."""

import re
from collections.abc import Callable

from examgen.algebra.expr import Expr
from examgen.markup import maths, numbers
from examgen.markup.maths import FENCES, FUNCTIONS, Node
from examgen.markup.text import spans

_RAISED = str.maketrans("0123456789−", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻")
_SIMPLE = re.compile(r"[\w.,∂]+|\([^()]*\)")
_SPACED = "=<>≤≥≠≈≪≫⇒+−±⋅"


def _grouped(text: str) -> str:
    return text if _SIMPLE.fullmatch(text) else f"({text})"


def plain_maths(node: Node, language: str, slot: Callable[[Node], str] = lambda _: "…") -> str:
    inner = [plain_maths(child, language, slot) for child in node.children]
    match node.kind:
        case "row":
            return re.sub(r"^ ?− ", "−", re.sub(" +", " ", "".join(inner)))
        case "number":
            return node.text.replace(".", numbers.DECIMAL_MARK[language])
        case "sign":
            return f" {node.text} " if node.text in _SPACED else node.text + " " * (node.text == ";")
        case "space":
            return " "
        case "word":
            return f" {node.text} " if node.text in FUNCTIONS else node.text
        case "unit":
            return numbers.with_unit("", node.text, language)
        case "slot":
            return slot(node)
        case "frac":
            return f"{_grouped(inner[0].strip())}/{_grouped(inner[1].strip())} "
        case "sqrt":
            return f"√({inner[0].strip()})"
        case "fence":
            return node.text + inner[0].strip() + FENCES[node.text]
        case "script":
            base, below, above = (text.strip() for text in inner)
            raised = above.translate(_RAISED) if re.fullmatch(r"−?\d*", above) else f"^{_grouped(above)}"
            return base + (f"_{_grouped(below)}" if below else "") + raised
    return node.text + "".join(inner)


def plain_text(markup: str, language: str) -> str:
    return "".join(
        plain_maths(maths.parse(text), language).strip() if kind in ("maths", "display") else text or "\n"
        for kind, text in spans(markup)
    )


def typed_formula(expr: Expr, outer: int = 0) -> str:
    """A formula as a student could type it: `P*(a^3+L^3)/(3*E*I)`."""
    operators = {"add": ("+", 1, 1), "sub": ("-", 1, 2), "mul": ("*", 2, 2), "div": ("/", 2, 3), "pow": ("^", 4, 5)}
    if expr.op in operators:
        sign, level, right = operators[expr.op]
        left = 3 if expr.op == "mul" and expr.args[0].op == "div" else level + (expr.op == "pow")
        text = typed_formula(expr.args[0], left) + sign + typed_formula(expr.args[1], right)
    elif expr.op == "neg":
        text, level = "-" + typed_formula(expr.args[0], 2), 0
    elif expr.args:
        text, level = f"{expr.op}({';'.join(map(typed_formula, expr.args))})", 5
    else:
        text, level = f"{expr.data:.10g}" if expr.op == "num" else str(expr.data or expr.op), 5
    return text if level >= outer else f"({text})"
