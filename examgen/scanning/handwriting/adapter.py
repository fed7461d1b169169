"""A small network on top of the recogniser, which was not made for handwritten numbers.

It corrects each frame for the way digits are written by hand in Europe, tells where an exponent starts, and sees
crossing-out. benchmarks/handwriting_training.py makes its weights, from made-up writing alone.
"""

from pathlib import Path
from typing import NamedTuple

import numpy as np

from examgen.scanning.handwriting.network import Frames

FILE = Path(__file__).with_name("adapter.npz")
_LEAST = 1e-4  # the probability below which the recogniser's word counts no further


class Adapted(NamedTuple):
    symbols: np.ndarray  # as in Frames
    struck: float  # the probability that something is struck out or written over


class Adapter(NamedTuple):
    first: np.ndarray  # from a frame's features to its hidden values
    first_bias: np.ndarray
    second: np.ndarray  # from those of three frames to a score for each symbol, and a last one for crossing-out
    second_bias: np.ndarray
    trust: np.ndarray  # in the recogniser's own scores

    @staticmethod
    def load() -> "Adapter":
        with np.load(FILE) as weights:
            return Adapter(*(weights[name].astype(np.float32) for name in Adapter._fields))

    def adapt(self, frames: Frames) -> Adapted:
        hidden = np.maximum(frames.features @ self.first + self.first_bias, 0)
        scores = with_neighbours(hidden) @ self.second + self.second_bias
        symbols = softmax(scores[:, :-1] + self.trust * own_scores(frames.symbols))
        odds = np.exp(scores[:, -1].clip(max=30)).sum()
        return Adapted(symbols, float(odds / (1 + odds)))


def own_scores(symbols: np.ndarray) -> np.ndarray:
    return np.log(symbols + _LEAST)


def with_neighbours(hidden: np.ndarray) -> np.ndarray:
    """Each frame's values, between those of the frames before and after it. Frames are the last axis but one."""
    edge = np.zeros_like(hidden[..., :1, :])
    padded = np.concatenate([edge, hidden, edge], axis=-2)
    return np.concatenate([padded[..., :-2, :], hidden, padded[..., 2:, :]], axis=-1)


def softmax(scores: np.ndarray) -> np.ndarray:
    shares = np.exp(scores - scores.max(axis=-1, keepdims=True))
    return np.asarray(shares / shares.sum(axis=-1, keepdims=True))
