"""Which of a student's rows was sent last."""

import re
from datetime import datetime, timedelta
from functools import cached_property

from examgen.reading.text import fold

MONTHS = (
    "january ocak", "february subat", "march mart", "april nisan", "may mayis", "june haziran", "july temmuz",
    "august agustos", "september eylul", "october ekim", "november kasim", "december aralik",
)  # fmt: skip
_MONTH = {name[:3]: number for number, names in enumerate(MONTHS, 1) for name in names.split()}
_ZONES = {"pst": -8, "pdt": -7, "mst": -7, "mdt": -6, "cst": -6, "cdt": -5, "est": -5, "edt": -4,
          "bst": 1, "cet": 1, "cest": 2, "eet": 2, "eest": 3, "trt": 3}  # fmt: skip
_STAMP = re.compile(
    r"(?P<a>\d{1,4}|[a-z]{3,9})(?P<mark>[-./ ])(?P<b>\d{1,2}|[a-z]{3,9})(?:[-./ ]|, )(?P<c>\d{1,4})"
    r"(?:(?:,? |t)(?P<before>oo |os )?(?P<hour>\d{1,2})[:.](?P<minute>\d\d)(?:[:.](?P<second>\d\d(?:\.\d+)?))?"
    r" ?(?P<after>am|pm|oo|os)? ?(?P<zone>[a-z]{1,4})?(?:(?P<east>[-+]\d\d?):?(?P<east_minutes>\d\d)?)?)?"
)
_WEEKDAY = re.compile(  # Moodle writes `Monday, 1 June 2026, 9:00` and `1 Haziran 2026, Pazartesi, 09:00`
    r"\b(?:(?:mon|tues|wednes|thurs|fri|satur|sun)day|pazar(?:tesi)?|sali|carsamba|persembe|cuma(?:rtesi)?),? "
)
_SERIAL = re.compile(r"\d{5}([.,]\d+)?")  # a date cell that has lost its format


class Timestamps:
    def __init__(self, cells: list[str]) -> None:
        self.cells = cells

    def latest(self, entries: list[int]) -> list[int]:
        """The entries that share the latest time; none if a time is unreadable or the order is in doubt."""
        verdicts = set()
        for day_first in self._orders:
            times = {entry: time for entry in entries if (time := _parse(self.cells[entry], day_first))}
            if len(times) < len(entries):
                return []
            last = max(times.values())
            verdicts.add(tuple(entry for entry in entries if times[entry] == last))
        return list(verdicts.pop()) if len(verdicts) == 1 else []

    @cached_property
    def _orders(self) -> list[bool]:
        """Whether 01/02/2026 puts the day first: both answers, unless the column rules one out."""
        slashed = {cell for cell in self.cells if "/" in cell[:3] or "-" in cell[:3]}
        read = {day_first: sum(bool(_parse(cell, day_first)) for cell in slashed) for day_first in (True, False)}
        return [day_first for day_first, count in read.items() if count == max(read.values())]


def _parse(text: str, day_first: bool) -> datetime | None:
    if _SERIAL.fullmatch(text):
        return datetime(1899, 12, 30) + timedelta(days=float(text.replace(",", ".")))
    found = _STAMP.fullmatch(_WEEKDAY.sub("", fold(text)))
    if not found:
        return None
    a, b, c = found["a"], found["b"], found["c"]
    if a.isdigit() and len(a) == 4:
        year, month, day = a, b, c
    elif a.isdigit() and (day_first or found["mark"] == "." or b.isalpha()):
        day, month, year = a, b, c
    else:
        month, day, year = a, b, c
    hour = int(found["hour"] or 0)
    if half := (found["before"] or found["after"] or "").strip():
        hour = hour % 12 + 12 * (half in ("pm", "os"))
    east = found["east"] or "+0"
    offset = timedelta(
        hours=int(east) + _ZONES.get(found["zone"], 0), minutes=int(east[0] + (found["east_minutes"] or "0"))
    )
    try:
        date = (int(year) + 2000 * (len(year) <= 2), _MONTH.get(month[:3]) or int(month), int(day))
        return (
            datetime(*date, hour, int(found["minute"] or 0)) + timedelta(seconds=float(found["second"] or 0)) - offset
        )
    except (ValueError, OverflowError):
        return None
