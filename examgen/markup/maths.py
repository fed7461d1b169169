"""The part of LaTeX maths that examgen prints, read into a tree that every writer can follow."""

import re
from functools import lru_cache
from typing import NamedTuple

from examgen import units
from examgen.errors import ExamgenError, suggest
from examgen.messages import Message


class Node(NamedTuple):
    """Kinds: row, letter, word, number, sign, space, unit, slot, frac, sqrt, bar, script, fence."""

    kind: str
    text: str = ""
    children: tuple["Node", ...] = ()


EMPTY = Node("row")
_GREEK_NAMES = """alpha beta gamma delta varepsilon zeta eta theta kappa lambda mu nu xi pi rho sigma tau varphi phi
    chi psi omega epsilon Gamma Delta Theta Lambda Pi Sigma Phi Psi Omega ell partial"""
LETTERS = dict(zip(_GREEK_NAMES.split(), "αβγδεζηθκλμνξπρστφϕχψωϵΓΔΘΛΠΣΦΨΩℓ∂", strict=True))
SIGNS = {"cdot": "⋅", "times": "×", "pm": "±", "le": "≤", "ge": "≥", "leq": "≤", "geq": "≥", "ne": "≠",
         "approx": "≈", "ll": "≪", "gg": "≫", "Rightarrow": "⇒", "to": "→", "infty": "∞", "circ": "∘", "sum": "∑",
         "int": "∫", "prime": "′", "dots": "…", "perp": "⊥", "wedge": "∧", "vee": "∨", "neg": "¬",
         "%": "%"}  # fmt: skip
FUNCTIONS = {"sin", "cos", "tan", "arcsin", "arccos", "arctan", "ln", "log", "exp", "min", "max"}
FENCES = {"(": ")", "[": "]", "⟨": "⟩", "⌈": "⌉", "⌊": "⌋", "|": "|"}
FENCE_NAMES = {"langle": "⟨", "rangle": "⟩", "lceil": "⌈", "rceil": "⌉", "lfloor": "⌊", "rfloor": "⌋"}
_SPACES = {",": "thin", ";": "thick", " ": "thick", "quad": "quad", "qquad": "quad"}
_WITH_TEXT = {"mathrm": "word", "text": "word", "unit": "unit", "slot": "slot"}
_ARGUMENTS = {"frac": 2, "sqrt": 1, "bar": 1}
_TOKEN = re.compile(
    r"\\(?:mathrm|text|unit|slot)\{[^{}]*\}|\\[A-Za-z]+|\\.|(?<![_^])\d+(?:(?:\.|\{,\})\d+)?|\S", re.DOTALL
)


@lru_cache(maxsize=8192)
def parse(source: str) -> Node:
    """The tree of `source`. `\\unit{MPa}` is a unit, and `\\slot{name}` a place for a student's number."""
    tokens = [FENCE_NAMES.get(token[1:], token) for token in _TOKEN.findall(source) if token not in _SIZERS]
    try:
        return _row(tokens[::-1], None)
    except ExamgenError as error:
        cause = Message("in the formula ${source}$: {cause}", source=source, cause=error.cause)
        raise ExamgenError(cause, fix=error.fix) from None


_SIZERS = (r"\left", r"\right")  # every bracket grows with what it holds


def _row(tokens: list[str], closer: str | None) -> Node:
    nodes: list[Node] = []
    while tokens:
        token = tokens.pop()
        if token == closer:
            return Node("row", "", tuple(nodes))
        if token in "_^":
            last = nodes.pop() if nodes else EMPTY
            base, below, above = last.children if last.kind == "script" else (last, EMPTY, EMPTY)
            script = _argument(tokens)
            nodes.append(Node("script", "", (base, script, above) if token == "_" else (base, below, script)))
        else:
            nodes.append(_atom(token, tokens))
    if closer:
        raise ExamgenError(Message("'{closer}' is missing", closer=closer), fix=Message("close the bracket"))
    return Node("row", "", tuple(nodes))


def _argument(tokens: list[str]) -> Node:
    if not tokens:
        raise ExamgenError(Message("it ends too early"), fix=Message("complete the formula"))
    return _atom(tokens.pop(), tokens)


def _atom(token: str, tokens: list[str]) -> Node:
    if token == "{":
        return _row(tokens, "}")
    if token in FENCES:
        return Node("fence", token, (_row(tokens, FENCES[token]),))
    if token[0] == "\\":
        return _command(token[1:], tokens)
    if token[0] in "0123456789":
        return Node("number", token.replace("{,}", "."))
    if (token.isascii() and token.isalpha()) or token in LETTERS.values():
        return Node("letter", token)
    if token.isalpha() and token < "\u0180":  # as in K_ç
        return Node("word", token)
    if token in "+-=<>/:;,!.'" or token in SIGNS.values():
        return Node("sign", {"-": "−", "'": "′"}.get(token, token))
    cause = Message("'{token}' cannot stand here", token=token)
    raise ExamgenError(cause, fix=Message("match every bracket, and put words in \\text{{…}}"))


def _command(name: str, tokens: list[str]) -> Node:
    if name.endswith("}") and "{" in name:
        name, text = name[:-1].split("{")
        if name == "unit":
            units.unit(text)
        return Node(_WITH_TEXT[name], text)
    if name in _ARGUMENTS:
        return Node(name, "", tuple(_argument(tokens) for _ in range(_ARGUMENTS[name])))
    if name in FUNCTIONS:
        return Node("word", name)
    for kind, table in (("letter", LETTERS), ("sign", SIGNS), ("space", _SPACES)):
        if name in table:
            return Node(kind, table[name])
    known = [*LETTERS, *SIGNS, *sorted(FUNCTIONS), *_ARGUMENTS, "mathrm", "text", "unit"]
    raise ExamgenError(Message("\\{name} is not a command that examgen prints", name=name), fix=suggest(name, known))


def symbol_for(name: str) -> str:
    """The usual symbol of a name: `tau_max` is τ with the subscript max."""

    def part(text: str) -> str:
        if text in LETTERS:
            return r"\varphi " if text == "phi" else f"\\{text} "
        return text if len(text) == 1 or not text.islower() or not text.isalpha() else rf"\mathrm{{{text}}}"

    base, *scripts = [piece for piece in name.split("_") if piece]
    return part(base).strip() + (f"_{{{','.join(part(script).strip() for script in scripts)}}}" if scripts else "")


def quantity(number: str, unit: str, language: str = "en") -> Node:
    """A numeral with its unit."""
    mantissa, _, power = number.partition("e")
    nodes = [Node("sign", "−")] if mantissa[0] == "-" else []
    nodes.append(Node("number", mantissa.lstrip("-")))
    if power:
        nodes += [Node("sign", "×"), Node("script", "", (Node("number", "10"), EMPTY, quantity(power, "")))]
    if unit == "%" and language == "tr":
        nodes.insert(0, Node("sign", "%"))
    elif unit:
        nodes.append(Node("unit", unit))
    return Node("row", "", tuple(nodes))
