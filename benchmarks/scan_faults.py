"""The ways in which the benchmark's pages come back: from copiers, from phones, and among other sheets."""

from collections.abc import Callable
from typing import Any, NamedTuple

import cv2
import numpy as np

from examgen.simulation import devices
from examgen.simulation.devices import Tone

DPI = 304.8
PIXELS_PER_MM = 12


class Desk(NamedTuple):
    """What one scan is made from."""

    page: np.ndarray  # the student's filled answer page
    other: np.ndarray  # another student's
    question: np.ndarray  # a page of the student's questions
    random: np.random.Generator

    def copied(self, page: np.ndarray, **faults: Any) -> np.ndarray:
        usual: dict[str, Any] = {
            "scan_dpi": self.random.choice([150, 200, 300]),
            "turns": self.random.integers(4),
            "tone": self.tone(),
        }
        return devices.copier(page, DPI, int(self.random.integers(2**31)), **usual | faults)

    def photographed(self, page: np.ndarray, **faults: Any) -> np.ndarray:
        usual: dict[str, Any] = {
            "pixels": int(self.random.choice([2048, 2600, 3264])),
            "turns": self.random.integers(4),
        }
        return devices.phone(page, DPI, int(self.random.integers(2**31)), **usual | faults)

    def tone(self) -> Tone:
        return list(Tone)[self.random.integers(len(Tone))]

    def torn(self, corners: int, beneath: np.ndarray | None = None) -> np.ndarray:
        page = self.page
        for corner in self.random.permutation(list("ABCD"))[:corners]:
            page = devices.lose_corner(page, DPI, corner, 48, beneath)
        return page

    def on_other(self) -> np.ndarray:
        """The page lies askew on the other, whose codes may show."""
        rows, columns = self.page.shape
        room = 40 * PIXELS_PER_MM
        both = np.full((rows + 2 * room, columns + 2 * room), 90, np.uint8)
        for page, spread in ((self.other, 1.0), (self.page, 0.0)):
            placing = cv2.getRotationMatrix2D((columns / 2, rows / 2), spread * self.random.uniform(-12, 12), 1)
            placing[:, 2] = placing[:, 2] + room * (1 + spread * self.random.uniform(-0.9, 0.9, 2))
            cv2.warpAffine(page, placing, both.shape[::-1], both, borderMode=cv2.BORDER_TRANSPARENT)
        return both

    def empty_back(self) -> np.ndarray:
        back = devices.show_through(np.full_like(self.page, 255), self.page, self.random.uniform(0, 0.15))
        return devices.punch(back, DPI) if self.random.random() < 0.5 else back

    def crumpled(self) -> np.ndarray:
        rows, columns = self.page.shape
        dents = cv2.resize(self.random.normal(0, 0.4 * PIXELS_PER_MM, (8, 6, 2)).astype(np.float32), (columns, rows))
        places = np.dstack(np.meshgrid(np.arange(columns, dtype=np.float32), np.arange(rows, dtype=np.float32)))
        shade = cv2.resize(self.random.uniform(0.85, 1, (8, 6)), (columns, rows), interpolation=cv2.INTER_NEAREST)
        return (cv2.remap(self.page, places + dents, None, cv2.INTER_LINEAR, borderValue=255) * shade).astype(np.uint8)


def _shaken(photo: np.ndarray) -> np.ndarray:
    return cv2.filter2D(photo, -1, np.eye(4) / 4)


def _screened(scan: np.ndarray) -> np.ndarray:
    """A copier's photo mode: an ordered dither."""
    screen = np.array([[0, 8, 2, 10], [12, 4, 14, 6], [3, 11, 1, 9], [15, 7, 13, 5]]) * 14 + 10
    rows, columns = scan.shape
    return (scan > np.tile(screen, (rows // 4 + 1, columns // 4 + 1))[:rows, :columns]).astype(np.uint8) * 255


Faults = dict[str, Callable[[Desk], np.ndarray]]

COPIES: Faults = {
    "grey": lambda desk: desk.copied(desk.page, tone=Tone.GREY, quality=40),
    "thresholded, 150 dpi": lambda desk: desk.copied(desk.page, tone=Tone.THRESHOLD, scan_dpi=150),
    "dithered, 150 dpi": lambda desk: desk.copied(desk.page, tone=Tone.DITHER, scan_dpi=150),
    "askew": lambda desk: desk.copied(desk.page, skew=45),
    "at 94%, margins cut": lambda desk: desk.copied(devices.reprint(desk.page, DPI, 0.94), cut=9, streaks=2),
    "on Letter": lambda desk: desk.copied(devices.reprint(desk.page, DPI, 0.94, devices.LETTER)),
    "two corners torn": lambda desk: desk.copied(desk.torn(2)),
    "three corners torn": lambda desk: desk.copied(desk.torn(3)),
    "folded over another": lambda desk: desk.copied(desk.torn(1, desk.other)),
    "both sides printed": lambda desk: desk.copied(devices.show_through(devices.punch(desk.page, DPI), desk.other)),
}
PHOTOS: Faults = {
    "plain": lambda desk: desk.photographed(desk.page),
    "steep and curled": lambda desk: desk.photographed(desk.page, tilt=32, curl=18, skew=30),
    "1,600 pixels": lambda desk: desk.photographed(desk.page, pixels=1600, skew=6, quality=60),
    "two corners torn": lambda desk: desk.photographed(desk.torn(2)),
    "with glare": lambda desk: desk.photographed(desk.page, glare=True),
    "on another sheet": lambda desk: desk.photographed(desk.on_other(), pixels=3264),
}
# No threshold was set on these.
UNTUNED: Faults = {
    "copy of a copy": lambda desk: devices.copier(desk.copied(desk.page, scan_dpi=200), 200, tone=Tone.THRESHOLD),
    "ordered dither": lambda desk: _screened(desk.copied(desk.page, tone=Tone.GREY, scan_dpi=200)),
    "pale toner": lambda desk: desk.copied(desk.page // 2 + 127, tone=Tone.GREY),
    "JPEG at 15": lambda desk: desk.copied(desk.page, tone=Tone.GREY, quality=15),
    "crumpled photo": lambda desk: desk.photographed(desk.crumpled()),
    "shaken photo": lambda desk: _shaken(desk.photographed(desk.page, pixels=2600)),
}
QUESTIONS: Faults = {
    "copied": lambda desk: desk.copied(devices.show_through(desk.question, desk.other), skew=15),
    "photographed": lambda desk: desk.photographed(desk.question),
}
BACKS: Faults = {"copied": lambda desk: desk.copied(desk.empty_back(), specks=60, streaks=1)}
PAIRS: Faults = {
    "side by side": lambda desk: desk.copied(np.hstack([desk.page, desk.other]), scan_dpi=200),
    "half covered": lambda desk: desk.photographed(np.vstack([desk.other[:1500], desk.page[1500:]])),
}
