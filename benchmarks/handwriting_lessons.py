"""Made-up boxes from which the adapter learns: many hands, in the shapes taught in Europe and elsewhere.

These hands are rougher and more varied than the simulation's pen, and share no shape with it.
"""

from typing import NamedTuple

import cv2
import numpy as np

from examgen.scanning.cells import MARGIN, PIXELS_PER_MM, Picture
from examgen.simulation.glyphs import curve

Lines = list[np.ndarray]
Random = np.random.Generator

# Tenths of a digit's height, x to the right and y down. `|` is a sharp turn, and `;` lifts the pen.
SHAPES = {
    "0": [
        "3,0 .5,2.5 .3,7 2.5,10 5.3,7.5 5.6,3 3,0", "4,.5 1,2 0,7 2,10 5,8 6,3 4,0 1.5,1.5",
        "2,1 0,5 1,9.5 4,9.5 6,5 5,1 3.3,.3", "3,1 .5,3 .5,8 3,10 5.5,7 5,2 2.5,0 2.5,2 6.5,2",
        "3,3 .3,5 1,9.5 4,9.5 5.5,6 3,3", "3,0 0,4 1,9 3.5,10 6,6 4.5,1 1,1 0,3",
    ],
    "1": [
        "0,0 0,5 0,10", "1.5,0 1,5 0,10", "0,4 2,2.3 3.5,0|3.4,5 3.3,10", "0,7 2.5,4 4.5,0|4.5,5 4.8,10",
        "0,10 2.5,5.5 4.3,0|5,5 6,10", "0,9 3,5 5,0|4.7,6 5,9.5 6.3,9.6", "0,2.5 2.3,0|2.2,10;0,10 4.6,10",
        "0,5 3.5,0|3,10;.5,10 6,9.7", "0,6 2,5 4,0|4,5 4,10", "0,1.5 1.5,0|1.5,10", "0,4.5 4,0|2.5,10|7,9.5",
        "0,8 3,3.5 4.5,0|4.3,5 4,10", "0,7.5 1.5,7 4,2.5 5,0|5,6 5.5,10",
    ],
    "2": [
        ".5,2.5 2.5,0 5,1.5 4,5.5 0,10|3,9.7 6.5,10", ".5,2 3,0 5,2.5 3,8 1,10 0,8.7 2,8 4,9.7 6.5,9.3",
        "0,.5 5,0|0,10|6,9.7", "2.5,4 1,2.5 3,0 5,1.5 3.5,6 0,10|2,8.7 4,10 6.5,9",
        "1,1 3.5,0 5,3 4,8 1.5,10 0,8 2,6.5 7,9", "3,4 1,2 3,0 4.7,2 2.5,7 .3,9.5 0,8.5 2,8.7 4,10 6,8.5",
        "1,1 3,0 4,2 1,7.5 1,9.7 7,9", "0,3 2,.3 4,.5 3.5,5 1,10|6,8.5",
    ],
    "3": [
        ".5,1.5 3,0 5,1.7 2,4.6|5,5.8 5.2,8.5 2.6,10 0,9", ".5,.3 5.3,0|2,4.2|4.8,5 5.4,8 2.8,10 0,9",
        "1,.5 4,0 4.5,2 2,4|5,5 5,8 0,10", "0,1 3,0 4,2 2.7,4.3 5,6.5 4,9.3 1,10",
        "1,2 3,0 5,1 4,4 1.5,5|4,4.7 6,7 3.5,10 .5,9.7 0,8", "0,0 4,.5 1.5,4|5,6 4,9 1,11",
    ],
    "4": [
        "2,0 1.2,3.5 0,6.4|6.4,6;4.6,2.5 4.3,10", "4.4,10 4.5,0|0,6.8|6.6,6.6", "3.5,0 0,7|7,6.7;4.3,4.5 4,10.5",
        ".5,0 0,4 1.5,5.3 5,4.5;5.3,0 5,5 4.8,10", "3,0 .7,5 .3,7.5 3,7.3 5,5|4.5,10.5", "1,0 0,5|5,5|5.2,0|5,10",
        "4,0 0,7.5|6,7.5;4,5.5 3.7,10", "2.5,0 0,6 2,6.7 4.5,5.5 5,3.5|4.3,10", ".5,.5 0,5.5|7,4.5;4.5,0 4,10",
    ],
    "5": [
        "1.3,.2 .7,4.5|3.3,3.8 5.5,6 4.4,9.2 2,10 0,8.8;1.3,.2 6,0", "5.6,0 1.4,.3|1,4.2|3.8,4.3 5.3,7 3,10 0,9.2",
        "6,0 2.5,.7 1.3,3 4,5.5 4.3,8.5 2,10 0,9", "1.5,1 1.3,4.5|4,5.5 3.5,9 0,10;2.5,.8 8,-.5",
        "2,0 1.7,4 3.5,7 2.5,9.7 0,9.5;2,.7 7,0", "7,0 2,1|2,4 4,6.5 3,9.5 0,10",
        "1,0 .5,5|3,4 5.3,6.5 4,9.7 1,9.7;1,1.5 6.5,.7",
    ],
    "6": [
        "4.6,0 1.8,2.2 .3,6.6 2.2,10 5,8.5 4.6,5.6 2.2,5.4 .5,7.2", "4,0 1.2,3.8 .6,8.2 3,10 5.4,7.4 3.4,5.4 1,6.8",
        "3,0 .5,5 1,9 4,9.5 6,7 4.3,5.7 2.7,7.5 2.7,10", "5.5,1 4,0 1,3 0,8 2.5,10 5,8 4,5.5 0,7",
        "4.5,0 1,5 .3,9 2.5,10 4,8.3 3,6.8 .5,8", "3,0 .5,4 .5,8.5 3.5,10 5.5,7.5 4.5,5.5 2.7,6.3",
    ],
    "7": [
        "0,.4 5.6,0|3.6,4.8 2,10", ".2,2.3 .3,.2|5.4,.2|3.8,5 3,10", "0,.4 5.5,0|3.8,4.8 2.2,10;1,5.4 6.4,5",
        "0,1 2,0 4,.7 5,0|4.3,5 3.7,10;1.5,5.5 7.5,4.7", "0,2 .5,0|5,.3|3,10;.5,5.5 6.5,5.3",
        "0,.5 3,0 4.7,1 4,5 2.5,10;1,6 7,5", "0,0 4.5,0|4,10|1,6|7,5", "0,1 3,.3 5.3,.3 5,4 4,10",
    ],
    "8": [
        "4.8,1.2 2.8,0 .7,2 2.8,4.7 5.2,7.6 2.8,10 .3,7.9 2.7,4.8 5,1.5",
        "2.8,4.4 .8,2.4 2.8,0 4.8,2 2.8,4.4;2.8,4.4 .3,7.4 2.7,10 5.4,7.5 2.8,4.4",
        "4,.5 2,0 .7,2 3.5,6 3.7,9 1.5,10 .5,8 3,4.3 6.5,.5", "3,5 5,2 3.3,0 1,2 4,6.5 4,9.5 1,9.5 .7,7 3,5",
        "1.5,0 .5,2 4,7 3,10 1,9 2.5,5 5,1.5 4.5,0", "5,1 3,0 1,1.5 2,3.5 5.7,6.5 4,10 0,8.5 2,4.5 5,2",
    ],
    "9": [
        "5,1 2.7,0 .3,2.4 2,4.9 4.4,3.6 5.2,.8|5.2,5.5 4.2,9.2 2,10 .3,8.8",
        "5,.8 2.5,0 .3,2.6 2.2,4.7 5,2.2|5.1,.5|4.8,5.5 4.4,10", "5,3 2.5,4.5 .5,3 2,.3 4.7,.5 5.3,4 3.5,8.5 0,10",
        "4,0 1,1.5 .5,4 3,4 5,1.5|4.7,7 3,10.5 0,10", "5,1 3,0 0,3 1.5,4.5 5,1.7|2.5,10",
        "4.5,0 1.5,.5 .5,2.7 3.5,4 5.3,6.5 3.5,9.7 .5,9.3;4.5,0 5.3,6.5",
    ],
    ".": [
        "0,9.6 .3,9.8", "0,9.3 .7,9.5 .3,10 0,9.5", "1,8.8 1,10.4 0,12.4", "1.4,9 0,12", "1.5,8 1.2,11 0,14",
        "0,9 1.3,9.3 1.3,11 -.5,12.5", "0,8 .6,8.2", ".5,8.5 0,10.5", "0,9.3 1.3,9.3", "0,6.3 .4,6.5",
    ],
    "·": ["0,5 .4,5.2", "0,5.5 .7,5.3 .4,6"],
    "-": ["0,5.4 4.5,5.1", "0,6 3,5.7", "0,5 6,5"],
    "+": ["0,5.5 5,5.3;2.6,2.7 2.4,8"],
    "x": ["0,3.8 4.6,9.5;4.5,3.7 0,9.6", "0,3 4,7.5;4,3 0,7.5", "0,1 6,10;6,1 0,10", "0,4 2.5,7 0,10;5,4 2.7,7 5,10"],
    "e": [
        ".4,7.2 3.2,6.6 4.2,5 2.4,4 .3,6.4 1.4,9.6 4.8,9.2", "5,0 .5,.2|.3,10|5.2,9.8;.5,5 4.2,4.8",
        "0,0 0,10;0,0 5,0;0,5 4,5;0,10 5,10",
    ],
    "=": ["0,4.2 5,4;0,6.8 5,6.7"],
    "≈": ["0,4.5 1.5,3.5 3.5,4.7 5,3.7;0,7.3 1.5,6.3 3.5,7.5 5,6.5"],
    "/": ["6,-2 0,12"],
    "?": ["0,2 2.5,0 4.5,2 2.3,5 2.2,7;2.2,9.7 2.4,10"],
    "%": ["6,0 0,10;1,1 0,2 1,3 2,2 1,1;5,7 4,8 5,9 6,8 5,7"],
    "°": ["1.3,-1 0,.3 1.3,1.7 2.6,.3 1.3,-1"],
    "M": ["0,10 .7,0|3.7,7|7,0|7.5,10"],
    "N": ["0,10 .3,0|5.5,10|6,0"],
    "P": [".3,10 .3,0|3.5,.3 5,2.5 3.3,5 .3,5.3"],
    "F": ["0,10 0,0|5,0;0,5 4,4.8"],
    "W": ["0,0 2,10|4,3|6,10|8,0"],
    "a": ["4,5 2,4.3 0,7.3 1.5,10 4,7|4.2,4.5|4.3,9 5.5,10"],
    "c": ["4,5 2,4.3 0,7 1.7,10 4.3,9.3"],
    "d": ["4,5.5 2,4.5 0,7.5 1.7,10 4,7.5|4.3,0|4.4,10"],
    "k": ["0,0 0,10;4,4 .2,7|4.5,10"],
    "m": ["0,4.5 0,10|.7,5.7 2.5,4.5 3.3,10|4,5.7 6,4.5 6.8,10", "0,10 1,4.7 2.5,5 3,9|4.5,4.7 6,5.3 6.5,10"],
    "n": ["0,4.5 0,10|.8,5.7 3,4.5 4,10"],
    "r": ["0,4.5 0,10|.7,5.7 3.5,4.4"],
}  # fmt: skip
_UNITS = ("mm", "MPa", "N", "kN", "Nm", "m", "cm", "rad", "kW", "Pa", "°", "%", "?", "Nmm")
_LEADS = ("=", "=", "≈", "n=", "F=", "d=", "M=")
_FINE = 2  # ink is drawn at so many times the picture's resolution


class Lesson(NamedTuple):
    picture: Picture
    symbols: str  # as in network.SYMBOLS
    struck: bool


def lesson(seed: int) -> Lesson:
    random = np.random.default_rng([seed, 7])
    struck = random.random() < 0.2
    text = _number(random) if struck else _answer(random)
    hand = _Hand(random)
    lines = hand.write(text)
    if struck:
        lines = _taken_back(lines, hand, random)
    symbols = "".join(c if c.isdigit() or c in ".-+xe^" else "?" for c in text.replace("·", ".").replace(" ", ""))
    return Lesson(_scanned(_drawn(lines, random), random), symbols, struck)


def _number(random: Random) -> str:
    count = random.choice([1, 2, 3, 4, 5, 6], p=[0.08, 0.2, 0.3, 0.26, 0.11, 0.05])
    digits = list(
        random.choice(list("0123456789"), count, p=[0.11, 0.19, 0.1, 0.08, 0.1, 0.09, 0.08, 0.09, 0.08, 0.08])
    )
    if count > 1 and random.random() < 0.15:
        place = random.integers(1, count)
        digits[place] = digits[place - 1]
    if count > 1 and random.random() < 0.55:
        digits.insert(random.integers(1, count), ".")
    return ("-" if random.random() < 0.1 else "") + "".join(digits)


def _answer(random: Random) -> str:
    number = _number(random)
    kind = random.random()
    power = random.choice(["", "", "-"]) + str(random.integers(1, 13 if random.random() < 0.2 else 10))
    if kind < 0.1:
        return f"{number[:4].rstrip('.')}{random.choice(['x', 'x', '·', '.'])}10^{power}"
    if kind < 0.125:
        return f"{number[:4].rstrip('.')}e{power if power[0] == '-' or random.random() < 0.7 else '+' + power}"
    if kind < 0.17:
        return number + random.choice(["", " "]) + random.choice(_UNITS)
    if kind < 0.19:
        return random.choice(_LEADS) + number
    if kind < 0.197:
        return f"{random.integers(1, 30)}/{random.integers(2, 40)}"
    return f"10^{power}" if kind < 0.2 else number


class _Hand:
    def __init__(self, random: Random) -> None:
        self._random = random
        self._habits = {name: random.integers(len(shapes)) for name, shapes in SHAPES.items()}
        self._stretch = np.exp(random.normal(0.05, 0.2))
        self._gap = random.uniform(-0.02, 0.36)
        self._slant = random.normal(0.13, 0.17)
        self._wobble = random.uniform(0.015, 0.055)
        self._uneven = random.uniform(0.03, 0.13)
        self._joins = random.random() < 0.12

    def write(self, text: str) -> Lines:
        """Paths, in the digits' height."""
        random = self._random
        lines: Lines = []
        x = 0.0
        size = 1.0
        top = 0.0
        for character in text:
            if character == "^":
                size = random.uniform(0.45, 0.8)
                top = random.uniform(0.15, 0.55) - size
            elif character == " ":
                x += 0.35
            else:
                written = [line * size + (x, top) for line in self._character(character)]
                if self._joins and lines and character.isdigit() and random.random() < 0.4:
                    lines.append(np.array([lines[-1][-1], written[0][0]]))
                lines += written
                gap = self._gap + random.normal(0, 0.07) + (0.3 if random.random() < 0.04 else 0)
                x = max(line[:, 0].max() for line in written) + size * gap
        lean = np.array([[1, random.normal(-0.01, 0.035)], [-self._slant, 1]])
        return [line @ lean for line in lines]

    def _character(self, name: str) -> Lines:
        random = self._random
        shape = SHAPES[name][self._habits[name] if random.random() < 0.7 else random.integers(len(SHAPES[name]))]
        small = name in ".·"
        lines = _bent([_path(stroke, 0 if small else self._wobble / 2, random) for stroke in shape.split(";")], random,
                      self._wobble)  # fmt: skip
        scale = np.exp(random.normal(0, self._uneven, 2) * (1.3, 0.3 if small else 1)) * (self._stretch, 1)
        turn = np.array([[1, random.normal(0, 0.07)], [random.normal(0, 0.08), 1]])
        lines = [(line - (0, 0.5)) * scale @ turn for line in lines]
        shift = (-min(line[:, 0].min() for line in lines), 0.5 + random.normal(0, self._uneven / 2))
        return [line + shift for line in lines]


def _path(stroke: str, jitter: float, random: Random) -> np.ndarray:
    pieces: Lines = []
    for piece in stroke.split("|"):
        points = np.array([point.split(",") for point in piece.split()], float) / 10
        points += random.normal(0, jitter, points.shape)
        pieces.append(curve(np.vstack([pieces[-1][-1], points]) if pieces else points, 4))
    return np.vstack(pieces)


def _bent(lines: Lines, random: Random, amount: float) -> Lines:
    waves = random.normal(0, 3, (2, 3))
    phases = random.uniform(0, 2 * np.pi, 3)
    sizes = random.normal(0, amount, (3, 2))
    return [line + np.sin(line @ waves + phases) @ sizes for line in lines]


def _taken_back(lines: Lines, hand: _Hand, random: Random) -> Lines:
    """The writing struck out or overwritten, and often a new number beside it."""
    points = np.vstack(lines)
    left = points[:, 0].min() - random.uniform(-0.05, 0.35)
    width = points[:, 0].max() + random.uniform(-0.05, 0.35) - left
    if random.random() < 0.12:
        over = hand.write(str(random.integers(10 ** max(1, round(width / 0.9)))))
        marks = [*over, *(line + random.normal(0, 0.04, 2) for line in over)]
    else:
        marks = [line * (max(width, 0.8), 1) + (left, 0) for line in _bent(_strike(random), random, 0.02)]
    if random.random() < 0.6:
        return lines + marks
    new = hand.write(_number(random)[:4].rstrip("."))
    gap = random.uniform(0.2, 0.9)
    x = left + width + gap if random.random() < 0.8 else left - gap - np.vstack(new)[:, 0].max()
    return lines + marks + [line + (x, 0) for line in new]


def _strike(random: Random) -> Lines:
    """Within a unit square."""

    def line(left: float, right: float) -> np.ndarray:
        return np.linspace((0, left + random.normal(0, 0.09)), (1, right + random.normal(0, 0.09)), 10)

    turns = int(random.integers(5, 22))
    along = np.linspace(0, 1, turns)
    zigzag = np.column_stack([along, np.arange(turns) % 2 * random.uniform(0.5, 1)])
    zigzag[:, 1] += 0.5 - zigzag[:, 1].mean()
    zigzag += random.normal(0, (0.3 / turns, 0.07), zigzag.shape)
    angle = np.linspace(0, turns * 3, 120)
    loops = np.column_stack([np.linspace(0, 1, 120) + np.cos(angle) * 1.5 / turns, 0.5 + 0.42 * np.sin(angle)])
    kinds = [
        [line(0.52, 0.48)], [line(0.52, 0.48)], [line(0.65, 0.35)], [line(0.38, 0.33), line(0.65, 0.62)],
        [line(0.95, 0.05)], [line(0.1, 0.9)], [line(1, 0), line(0, 1)], [curve(zigzag)], [zigzag], [loops],
        [line(*random.uniform(0.2, 0.8, 2)) for _ in range(random.integers(3, 7))],
        [np.linspace((x, 1.1), (x + 0.3, -0.1), 5) for x in np.linspace(0, 0.7, random.integers(3, 6))],
    ]  # fmt: skip
    return kinds[random.integers(len(kinds))]


def _drawn(lines: Lines, random: Random) -> np.ndarray:
    """The ink's darkness in a box, sometimes within pieces of a frame."""
    points = np.vstack(lines)
    extent = np.ptp(points, axis=0)
    height = min(random.uniform(2.6, 6.5), 9 / extent[1], 40 / extent[0]) * PIXELS_PER_MM * _FINE
    edge = (MARGIN + 22) * _FINE
    columns = int(extent[0] * height) + 2 * edge
    rows = (10 * PIXELS_PER_MM + 2 * MARGIN) * _FINE
    corner = np.array([edge, (rows - extent[1] * height) / 2])
    thickness = height * np.clip(np.exp(random.normal(np.log(0.085), 0.35)), 0.04, 0.2)
    cover = np.zeros((rows, columns), np.uint8)
    for line in lines:
        placed = np.round(((line - points.min(axis=0)) * height + corner) * 16).astype(np.int32)
        own = max(2, round(thickness * random.uniform(0.8, 1.2)))
        cv2.polylines(cover, [placed], False, (int(random.uniform(190, 255)),), own, cv2.LINE_AA, shift=4)
    if random.random() < 0.25:
        first = corner - random.uniform(0, (36, 24))
        last = corner + extent * height + random.uniform(0, (36, 24))
        frame = np.zeros_like(cover)
        cv2.rectangle(frame, first.astype(int).tolist(), last.astype(int).tolist(), (255,), int(random.integers(1, 4)))
        fading = cv2.resize(random.uniform(-0.5, 1.4, (3, 3)), (columns, rows)).clip(0, 1)
        cover = np.maximum(cover, (frame * fading).astype(np.uint8))
    small = cv2.resize(cover, None, fx=1 / _FINE, fy=1 / _FINE, interpolation=cv2.INTER_AREA) / 255
    pressure = random.normal(1, random.uniform(0.03, 0.25), (len(small) // 9, small.shape[1] // 9))
    return np.asarray(small * cv2.resize(pressure, small.shape[::-1]).clip(0.3, 1.2))


def _scanned(cover: np.ndarray, random: Random) -> Picture:
    """Through a copier in black and white, or blurred, pale and noisy as in a photo."""
    if random.random() < 0.15:
        rough = cv2.GaussianBlur(cover + random.normal(0, 0.15, cover.shape), (0, 0), 0.7)
        dark = cv2.GaussianBlur(1.0 * (rough > random.uniform(0.25, 0.5) * cover.max()), (0, 0), 0.6)
    else:
        dark = cv2.GaussianBlur(cover, (0, 0), random.uniform(0.5, 1.9)) * random.uniform(0.3, 1)
        grain = cv2.GaussianBlur(random.normal(0, random.uniform(0.01, 0.1), cover.shape), (0, 0), 1.2)
        dark += grain * dark.max() * 1.5
    return (255 * (1 - dark).clip(0, 1)).astype(np.uint8)
