"""The paths that a made-up pen follows. x runs right and y down; a digit stands between y = 0 and y = 1."""

import numpy as np

# A space parts two points, `|` is a sharp turn, and `;` lifts the pen. The points between are joined by a curve.
_SHAPES = {
    "0": [
        ".33,0 .08,.2 .02,.62 .24,1 .52,.78 .57,.3 .38,.02 .2,.1",
        ".25,.04 .03,.35 .08,.85 .32,1 .56,.65 .5,.15 .24,0",
    ],
    "1": [".1,0 .09,.5 .08,1"],
    "hooked 1": ["0,.42 .18,.24 .33,0|.32,.5 .31,1", "0,.24 .22,0|.21,.5 .21,1;0,1 .44,.99"],
    "2": [
        ".04,.24 .26,0 .5,.16 .4,.55 .02,1|.3,.97 .6,.99",
        ".06,.2 .3,0 .5,.25 .3,.8 .08,1 .02,.86 .2,.8 .42,.97 .62,.95",
    ],
    "3": [
        ".05,.14 .3,0 .5,.17 .22,.46|.5,.58 .52,.85 .26,1 .01,.88",
        ".06,.03 .52,.01|.2,.42|.48,.5 .54,.8 .28,1 .02,.9",
    ],
    "4": [".2,0 .12,.35 .01,.64|.3,.63 .62,.61;.46,.25 .45,.6 .43,1", ".44,1 .45,0|0,.68|.3,.67 .64,.66"],
    "5": [
        ".13,.02 .07,.45|.33,.38 .55,.6 .44,.92 .2,1 .01,.88;.13,.02 .35,.02 .59,0",
        ".56,0 .14,.03|.1,.42|.38,.43 .53,.7 .32,.99 .02,.92",
    ],
    "6": [
        ".46,0 .18,.22 .03,.66 .22,1 .5,.85 .46,.56 .22,.54 .05,.72",
        ".4,0 .12,.38 .06,.82 .3,1 .54,.74 .34,.52 .1,.66",
    ],
    "7": ["0,.04 .28,.03 .56,0|.36,.48 .2,1", ".02,.2 .03,.02|.54,.02|.38,.5 .28,1"],
    "crossed 7": ["0,.04 .28,.03 .55,0|.38,.48 .22,1;.12,.54 .62,.5"],
    "8": [
        ".48,.12 .28,0 .07,.2 .28,.47 .52,.76 .28,1 .03,.79 .27,.48 .5,.15",
        ".28,.45 .08,.24 .28,0 .48,.2 .28,.45 .03,.74 .27,1 .54,.75 .28,.45",
    ],
    "9": [
        ".5,.1 .27,0 .03,.24 .2,.49 .44,.36 .52,.08|.52,.55 .42,.92 .2,1 .03,.88",
        ".5,.08 .25,0 .03,.26 .22,.47 .5,.22|.51,.05|.48,.55 .44,1",
    ],
    ",": [".1,.88 .1,1.04 0,1.24", ".12,.9 .02,1.22"],
    ".": [".03,.95 .07,.97 .04,1 .02,.96"],
    "·": [".03,.5 .07,.52 .04,.55 .02,.51"],
    "-": ["0,.54 .22,.53 .45,.51"],
    "+": ["0,.55 .5,.53;.26,.27 .24,.8"],
    "=": ["0,.42 .5,.4;0,.68 .5,.67"],
    "x": ["0,.38 .22,.64 .46,.95;.45,.37 .22,.67 0,.96"],
    "e": [".04,.72 .32,.66 .42,.5 .24,.4 .03,.64 .14,.96 .46,.92"],
    "E": [".5,0 .05,.02|.03,1|.52,.98;.05,.5 .42,.48"],
    "*": ["0,.3 .36,.7;.36,.3 0,.7;.18,.24 .18,.76"],
    "/": [".42,-.08 .2,.5 0,1.08"],
    "(": [".24,-.1 .03,.3 .03,.72 .22,1.1"],
    ")": ["0,-.1 .21,.3 .21,.72 .02,1.1"],
}
_SAME = {"×": "x", "−": "-"}

Stroke = list[np.ndarray]  # one touch of the pen: smooth pieces, each starting where the last ended


def shapes(name: str) -> list[list[Stroke]]:
    """The ways to write a character; none for one that has no path."""
    return [[_stroke(stroke) for stroke in shape.split(";")] for shape in _SHAPES.get(_SAME.get(name, name), [])]


def _stroke(text: str) -> Stroke:
    pieces: Stroke = []
    for piece in text.split("|"):
        points = [[float(number) for number in point.split(",")] for point in piece.split()]
        start = [pieces[-1][-1]] if pieces else []
        pieces.append(np.array([*start, *points]))
    return pieces


def curve(points: np.ndarray, steps: int = 6) -> np.ndarray:
    """A smooth line (a Catmull-Rom spline) through the points."""
    padded = np.vstack([2 * points[0] - points[1], points, 2 * points[-1] - points[-2]])
    t = np.arange(steps) / steps
    weights = np.array([-(t**3) + 2 * t**2 - t, 3 * t**3 - 5 * t**2 + 2, -3 * t**3 + 4 * t**2 + t, t**3 - t**2]).T / 2
    return np.vstack([*(weights @ padded[first : first + 4] for first in range(len(points) - 1)), points[-1]])
