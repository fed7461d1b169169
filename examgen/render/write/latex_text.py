"""Text and maths as LaTeX."""

import re
from functools import lru_cache

from examgen.markup.maths import FENCE_NAMES, FENCES, FUNCTIONS, LETTERS, SIGNS, Node
from examgen.markup.numbers import DECIMAL_MARK
from examgen.markup.text import one_line
from examgen.markup.unit_names import Place, pieces

_COMMANDS = {char: f"\\{name} " for name, char in reversed((LETTERS | SIGNS | FENCE_NAMES).items())} | {"−": "-"}
_SPECIAL = {char: f"\\{char}" for char in "#$%&_{}"} | {
    "\\": r"\textbackslash{}", "^": r"\textasciicircum{}", "~": r"\textasciitilde{}", "'": r"\textquotesingle{}",
    '"': r"\textquotedbl{}", "`": r"\textasciigrave{}", "<": r"\textless{}", ">": r"\textgreater{}",
    "|": r"\textbar{}", "[": "{[}", "]": "{]}", "*": "{*}", "\u00a0": "~", "ə": r"\ExTurned{e}", "Ə": r"\ExTurned{E}",
    "√": r"\ensuremath{\surd}", "⁻": r"\textsuperscript{-}",
}  # fmt: skip
_SPECIAL |= {char: rf"\ensuremath{{{command.strip()}}}" for char, command in _COMMANDS.items() if char > "ÿ"}
_SPECIAL |= {char: rf"\textsuperscript{{{digit}}}" for digit, char in enumerate("⁰¹²³⁴⁵⁶⁷⁸⁹")}
_SPECIAL |= {char: rf"\textsubscript{{{digit}}}" for digit, char in enumerate("₀₁₂₃₄₅₆₇₈₉")}
# What LaTeX's UTF-8 input can print in the T1 and TS1 encodings.
_PRINTABLE = {*map(chr, [*range(0x20, 0x7F), *range(0xA1, 0x17F)]), *"ȘșȚț–—‘’“”„…€•"} - set("ĦħĸĿŀŉŦŧ")
_LIGATURE = re.compile(r"(?<=-)(?=-)|(?<=,)(?=,)|(?<=[!?])(?=‘)")
_SPACES = {"thin": r"\,", "thick": r"\;", "quad": r"\quad "}
_UNIT_FORMS = {Place.ON_LINE: "%s", Place.RAISED: "^{%s}", Place.UNDER_ROOT: r"\sqrt{%s}"}
_UNIT_SIGNS = str.maketrans({"µ": r"\mu ", "·": r"{\cdot}", "°": r"{}^{\circ}", " ": r"\ ", "%": r"\%"})


@lru_cache(maxsize=2048)
def escape(text: str, language: str) -> tuple[str, frozenset[str]]:
    """The text, letter for letter, and the letters that had to become `?`."""
    text = one_line(text)
    missing = frozenset(text) - _PRINTABLE - _SPECIAL.keys()
    written = _LIGATURE.sub("{}", "".join("?" if char in missing else _SPECIAL.get(char, char) for char in text))
    if language == "tr":  # the fi ligature swallows the dot that tells i from ı
        written = written.replace("fi", r"f\/i")
    return written, missing


def _unit(text: str, language: str) -> str:
    if text == "deg":
        return r"{}^{\circ}"
    if text == "%":
        return r"\%"
    written = "".join(_UNIT_FORMS[place] % name.translate(_UNIT_SIGNS) for place, name in pieces(text, language))
    return rf"\,\mathrm{{{written}}}"


def _is_tall(node: Node) -> bool:
    return node.kind in ("frac", "sqrt") or node.text in ("∫", "∑") or any(map(_is_tall, node.children))


def maths(node: Node, inner: list[str], language: str) -> str:
    """One node, given its children as written."""
    match node.kind:
        case "row":
            return "".join(inner)
        case "number":
            return node.text.replace(".", "{,}") if DECIMAL_MARK[language] == "," else node.text
        case "word" if node.text in FUNCTIONS:
            return f"\\{node.text} "
        case "word":
            plain = node.text.isascii() and node.text.isalnum()
            return rf"\mathrm{{{node.text}}}" if plain else rf"\text{{{escape(node.text, '')[0]}}}"
        case "space":
            return _SPACES[node.text]
        case "unit":
            return _unit(node.text, language)
        case "frac" | "sqrt" | "bar":
            return f"\\{node.kind}" + "".join(f"{{{argument}}}" for argument in inner)
        case "script":
            base = inner[0] if node.children[0].kind not in ("row", "slot", "unit") else f"{{{inner[0]}}}"
            return base + "".join(f"{mark}{{{text}}}" for mark, text in zip("_^", inner[1:], strict=True) if text)
        case "fence":
            left, right = (_COMMANDS.get(char, char) for char in (node.text, FENCES[node.text]))
            return rf"\left{left}{inner[0]}\right{right}" if _is_tall(node) else left + inner[0] + right
    return "'" if node.text == "′" else _COMMANDS.get(node.text, node.text)
