"""A typed formula cut into numbers, symbols and signs."""

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from examgen.reading.text import fold, tidy, unguard


class FormulaError(ValueError):
    """A formula that cannot be read. The code, such as "unknown_symbol" or "syntax", is a key of [notes]."""

    def __init__(self, cause_code: str, detail: str) -> None:
        super().__init__(cause_code, detail)
        self.cause_code, self.detail = cause_code, detail

    def __str__(self) -> str:
        return self.detail


class Token(NamedTuple):
    kind: str  # "number", "symbol", "pi", "function", "frac", "end", or the sign itself
    text: str
    spaced: bool = False  # whether a space comes before it


_GREEK = dict(
    zip(
        "alpha beta gamma delta epsilon zeta eta theta kappa lambda mu nu xi rho sigma tau phi chi psi omega".split(),  # noqa: SIM905
        "αβγδεζηθκλμνξρστφχψω",
        strict=True,
    )
)
_WORDS = {
    **{name: Token("function", name) for name in ("sqrt", "sin", "cos", "tan", "exp", "ln", "abs")},
    **dict.fromkeys(("√", "kök", "karekök"), Token("function", "sqrt")),
    **dict.fromkeys(("pi", "π"), Token("pi", "pi")),
}
_SIGNS = str.maketrans(
    dict.fromkeys("‐‑‒–—−", "-") | dict.fromkeys("×·⋅∙•∗", "*") | dict.fromkeys("÷⁄∕:", "/")
    | {"≈": "=", "$": " ", "İ": "I", "ı": "i", "ˆ": "^"}
)  # fmt: skip
_REWRITES = [
    (re.compile(pattern), replacement)
    for pattern, replacement in (
        (r"\\(?:left|right|displaystyle|mathrm|text)(?![a-z]{2})|\\[,;!() \[\]]", " "),
        (r"\\(?:cdot|times)", "*"),
        (r"\\[dt]?frac ?(\d) ?(\d)", r"\\frac{\1}{\2}"),
        (r"\\[dt]frac", r"\\frac"),
        (r"\\(?:var)?(?!frac)(?=[A-Za-z])", " "),
        (r"\{,\}", ","),
        (r"\*\*", "^"),
        (r"(?i)pi\(\)", "π"),
        (r"_ ?[{(] ?(\w+) ?[})]", r"_\1 "),
    )
]
_RAISED = re.compile("[⁺⁻]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+")
_VULGAR = re.compile("[¼-¾⅐-⅞]")
_LABEL = re.compile(r"[^=+*^]*=")
_NUMBER = re.compile(r"[0-9]+(?:[.,][0-9]+)?(?:e[-+]?[0-9]{1,2}(?![0-9]))?")


def tokenise(text: str, symbols: tuple[str, ...]) -> list[Token]:
    text = _normalise(text)
    tokens: list[Token] = []
    at = 0
    while at < len(text):
        spaced = text[at] == " "
        at += spaced
        char, follows_value = text[at], bool(tokens) and tokens[-1].kind in ("number", "symbol", "pi", ")")
        if char in ".," and not follows_value and (found := re.compile("[0-9]+").match(text, at + 1)):
            token, at = Token("number", "0." + found[0]), found.end()
        elif found := _NUMBER.match(text, at):
            token, at = Token("number", found[0].replace(",", ".")), found.end()
        elif text.startswith("\\frac", at):
            token, at = Token("frac", "\\frac"), at + 5
        elif char in "+-*/^.([{}])":
            kind = "(" if char in "([{" else ")" if char in ")]}" else "*" if char == "." else char
            token, at = Token(kind, char), at + 1
        else:
            token, at = _word(text, at, symbols, follows_value)
        tokens.append(token._replace(spaced=spaced))
    return [*tokens, Token("end", "")]


def _normalise(text: str) -> str:
    text = _VULGAR.sub(r"(\g<0>)", _RAISED.sub(r"^(\g<0>)", unguard(tidy(text).strip())))
    text = unicodedata.normalize("NFKC", text.replace("ˆ", "^")).translate(_SIGNS)
    for pattern, replacement in _REWRITES:
        text = pattern.sub(replacement, text)
    if (label := _LABEL.match(text)) and "/" not in label[0].removesuffix("/="):
        text = text[label.end() :]
    return " ".join(text.split()).removesuffix(".").rstrip()


def _word(text: str, at: int, symbols: tuple[str, ...], follows_value: bool) -> tuple[Token, int]:
    """The longest name that starts here; in its own letter case if there is one that long."""
    exact, loose = _vocabulary(symbols)
    for end in range(min(len(text), at + max(map(len, exact))), at, -1):
        word = text[at:end]
        if word in exact:
            return exact[word], end
        if (token := loose.get(word.lower())) and not (len(word) > 1 and all(char in exact for char in word)):
            return token, end
    if text[at] in "xX" and follows_value and text[at + 1 :].lstrip()[:1] not in "+-*/^)]}":
        return Token("*", "x"), at + 1
    if name := re.compile(r"[^\W\d_]\w*").match(text, at):
        raise FormulaError("unknown_symbol", name[0])
    if text[at] == "_":
        raise FormulaError("unknown_symbol", re.sub(r".*\W", "", text[:at])[-1:] + re.split(r"\W", text[at:])[0])
    raise FormulaError("syntax", f"unexpected '{text[at]}'")


@lru_cache(maxsize=64)
def _vocabulary(symbols: tuple[str, ...]) -> tuple[dict[str, Token], dict[str, Token]]:
    """Each spelling's token, and the same in lower case where only one symbol is spelt so."""
    meanings: dict[str, set[Token]] = {}
    exact = dict(_WORDS)
    for symbol in symbols:
        exact |= dict.fromkeys(_spellings(symbol), Token("symbol", symbol))
    exact |= {symbol: Token("symbol", symbol) for symbol in symbols}
    for spelling, token in exact.items():
        meanings.setdefault(spelling.lower(), set()).add(token)
    return exact, {spelling: tokens.pop() for spelling, tokens in meanings.items() if len(tokens) == 1}


def _spellings(symbol: str) -> list[str]:
    """T_0 as T_0, T0, T_o and To; tau_1 as τ1 too."""
    stem, index = re.split(r"_|(?=\d)|$", symbol, maxsplit=1)
    stems = [stem]
    if letter := _GREEK.get(fold(stem)):
        stems.append(letter.upper() if stem[0].isupper() else letter)
    indexes = [index, "o"] if index == "0" else [index]
    return [stem + join + index for stem in stems for index in indexes for join in (("", "_") if index else ("",))]
