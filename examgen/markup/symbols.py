"""Symbols as an instructor writes them, and putting one in the place of another."""

import re
from collections.abc import Iterable, Mapping

from examgen.errors import ExamgenError
from examgen.markup import maths
from examgen.markup.plain import plain_maths
from examgen.messages import Message

_KEEP_START = "\x01"
_KEEP_END = "\x02"
_GREEK = "|".join(sorted(maths.LETTERS, key=len, reverse=True))
_SUBSCRIPT = r"_(?:\{(?:[^{}]|\{[^{}]*\})*\}|\\[A-Za-z]+(?:\{[^{}]*\})?|[^\W_])"
_LEFT_ALONE = (
    rf"\{{\{{ .*? \}}\}}|\{{\{{\w[^{{}}]*\}}\}}(?!\}})|\{{%.*?%\}}|{_KEEP_START}.*?{_KEEP_END}"  # Jinja's tags too
)
_LETTERS = re.compile(r"[^\W\d_]{2,}")
_OF_VARIABLE = re.compile(r"(?<=.)\([^\W\d_]\)$")
_PLAIN = re.compile(r"(?P<base>[^\W\d_]+)(?P<primes>'*)(?:_(?P<index>[\w,]+))?")


def as_maths(written: str) -> str:
    """`σ_AK`, `sigma_AK` or `K_ç` with its whole subscript lowered. Anything else must be LaTeX maths already."""
    source = written.strip().strip("$")
    if plain := _PLAIN.fullmatch(source):
        index = (plain["index"] or "").replace("_", ",")
        source = maths.symbol_for(plain["base"]) + plain["primes"]
        if index:
            source += f"_{{{','.join(map(_index, filter(None, index.split(','))))}}}"
    if not maths.parse(source).children:
        cause = Message("a symbol cannot be empty")
        raise ExamgenError(cause, fix=Message('write it as "σ_AK", or as LaTeX maths in single quotes'))
    return source


def _index(text: str) -> str:
    return maths.symbol_for(text) if len(text) == 1 or text in maths.LETTERS else rf"\mathrm{{{text}}}"


def spelling(source: str) -> str:
    """One text for all the ways to write a symbol: `S_y` for `S_{y}`, and `τ_max` for `\\tau_{\\mathrm{max}}`."""
    text = re.sub(r"[ ()]", "", plain_maths(maths.parse(source), "en"))
    return text.replace("′", "") + "′" * text.count("′")


def split_argument(source: str) -> tuple[str, str]:
    """`M` and `(x)` for a function's symbol `M(x)`. Any other symbol has an empty argument."""
    head = _OF_VARIABLE.sub("", source)
    return head, source.removeprefix(head)


def kept(source: str) -> str:
    """Maths that `renamed` leaves as it is."""
    return f"{_KEEP_START}{source}{_KEEP_END}"


def _pieces(old_symbols: Iterable[str]) -> re.Pattern[str]:
    """What maths is cut into. A letter is a symbol by itself, unless an old symbol has several, as `EI` has."""
    words = {word[0] for word in map(_LETTERS.match, old_symbols) if word}
    bases = "|".join([rf"\\(?:{_GREEK})(?![A-Za-z]) ?", *sorted(words, key=len, reverse=True), r"[^\W\d_]"])
    return re.compile(
        rf"(?P<kept>{_LEFT_ALONE}|\\\$|\\(?:mathrm|text|unit|slot)\{{[^{{}}]*\}})|(?P<dollars>\$\$?)"
        rf"|(?P<symbol>(?:{bases})'*(?:{_SUBSCRIPT})?'*)|\\[A-Za-z]+",
        re.DOTALL,
    )


def renamed(markup: str, new_symbols: Mapping[str, str]) -> str:
    """A text with new symbols in its maths, by the `spelling` of the old ones. All change at once."""
    in_maths = False

    def replaced(piece: re.Match[str]) -> str:
        nonlocal in_maths
        in_maths ^= bool(piece["dollars"])
        if not (in_maths and piece["symbol"]):
            return piece[0].removeprefix(_KEEP_START).removesuffix(_KEEP_END)
        try:
            new = new_symbols.get(spelling(piece[0]))
        except ExamgenError:  # the text's own check names the fault
            return piece[0]
        if new is None:
            return piece[0]
        return f"{{{new}}}" if markup[: piece.start()].endswith("^") else f" {new} "

    return _pieces(new_symbols).sub(replaced, markup)
