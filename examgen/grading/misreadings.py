"""The values that a printed number is easily taken for."""

from decimal import Decimal
from functools import lru_cache


@lru_cache(maxsize=4096)
def misreadings(number: float) -> tuple[float, ...]:
    """With one digit replaced, dropped, doubled or swapped with the next; or the decimal mark moved, or a 0 added.

    Zero and the number itself are not among them.
    """
    text = f"{Decimal(f'{abs(number):.10g}'):f}"
    places = [place for place, letter in enumerate(text) if letter.isdigit()]
    seen = []
    for at, following in zip(places, [*places[1:], None], strict=True):
        before = text[:at]
        after = text[at + 1 :]
        seen += [before + digit + after for digit in "0123456789"]
        seen.append(before + after)
        seen.append(before + 2 * text[at] + after)
        if following is not None:
            seen.append(before + text[following] + text[at + 1 : following] + text[at] + text[following + 1 :])
    seen += [f"{text}e{power}" for power in (1, -1, 2, -2)]
    seen.append(text.replace(".", ""))
    sizes = dict.fromkeys(float(each) for each in seen if each.strip("0."))
    return tuple(size if number >= 0 else -size for size in sizes if size and size != float(text))
