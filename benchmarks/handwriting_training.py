"""Makes the adapter's weights from made-up writing: `python benchmarks/handwriting_training.py`.

Run it again after a change to how writing is found or shown to the recogniser. It takes about 15 minutes on one core.
"""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np
from handwriting_lessons import lesson

from examgen.scanning.handwriting import adapter, ink
from examgen.scanning.handwriting.adapter import Adapter
from examgen.scanning.handwriting.network import SYMBOLS, Network
from examgen.scanning.handwriting.views import VIEWS
from examgen.scanning.handwriting.writing import find_writing

LESSONS = 15_000
EPOCHS = 12
HIDDEN = 96
BATCH = 32
RATE = 2e-3
DECAY = 0.1
DROPOUT = 0.25


class Example(NamedTuple):
    symbols: np.ndarray
    features: np.ndarray
    text: str
    struck: bool


def examples(seeds: Iterable[int]) -> Iterator[Example]:
    """What the recogniser makes of each lesson."""
    network = Network()
    for seed in seeds:
        picture, text, struck = lesson(seed)
        if writing := find_writing(ink.of(picture)):
            frames = network.run(VIEWS[seed % len(VIEWS)].of(writing))
            yield Example(frames.symbols.astype(np.float32), frames.features.astype(np.float16), text, struck)


def train(taught: list[Example]) -> Adapter:
    """AdamW on the CTC loss of the text, and the logistic loss of crossing-out."""
    random = np.random.default_rng(0)
    sample = np.vstack([example.features for example in taught[:2000]]).astype(np.float32)
    mean = sample.mean(axis=0)
    spread = sample.std(axis=0) + 1e-3
    weights = [
        random.normal(0, len(mean) ** -0.5, (len(mean), HIDDEN)),
        np.zeros(HIDDEN),
        np.zeros((3 * HIDDEN, len(SYMBOLS) + 1)),
        np.append(np.zeros(len(SYMBOLS)), -4),
        np.array(0.8),
    ]
    model = Adapter(*(weight.astype(np.float32) for weight in weights))
    speeds = [np.zeros_like(weight) for weight in model]
    sizes = [np.zeros_like(weight) for weight in model]
    batches = [batch for _ in range(EPOCHS) for batch in _batches(taught, random)]
    for step, batch in enumerate(batches, 1):
        features = (np.stack([example.features for example in batch]).astype(np.float32) - mean) / spread
        rate = RATE * min(step / 100, 1 - step / len(batches))
        slopes = _gradients(model, features, batch, random)
        for weight, slope, speed, size in zip(model, slopes, speeds, sizes, strict=True):
            speed += 0.1 * (slope - speed)
            size += 0.01 * (slope**2 - size)
            weight -= rate * (speed / (np.sqrt(size) + 1e-6) + (DECAY * weight if weight.ndim == 2 else 0))
    first = model.first / spread[:, None]
    return model._replace(first=first, first_bias=model.first_bias - mean @ first)


def _batches(taught: list[Example], random: np.random.Generator) -> list[list[Example]]:
    """Shuffled; the lines of a batch are equally long."""
    by_length: dict[int, list[Example]] = {}
    for index in random.permutation(len(taught)):
        by_length.setdefault(len(taught[index].symbols), []).append(taught[index])
    batches = [same[start : start + BATCH] for same in by_length.values() for start in range(0, len(same), BATCH)]
    return [batches[index] for index in random.permutation(len(batches))]


def _gradients(
    model: Adapter, features: np.ndarray, batch: list[Example], random: np.random.Generator
) -> list[np.ndarray]:
    features = features * (random.random((len(batch), 1, features.shape[2]), np.float32) > DROPOUT) / (1 - DROPOUT)
    hidden = np.maximum(features @ model.first + model.first_bias, 0)
    window = adapter.with_neighbours(hidden)
    scores = window @ model.second + model.second_bias
    own = adapter.own_scores(np.stack([example.symbols for example in batch]))
    symbols = adapter.softmax(scores[..., :-1] + model.trust * own)
    struck = np.array([example.struck for example in batch])

    wanted = _alignment(symbols.astype(float), [example.text for example in batch])
    by_symbol = (symbols * wanted.sum(axis=2, keepdims=True) - wanted) * ~struck[:, None, None]
    odds = np.exp(scores[..., -1].clip(-30, 30))
    total = odds.sum(axis=1, keepdims=True)
    by_strike = 2 * (total / (1 + total) - struck[:, None]) * odds / total
    by_score = np.dstack([by_symbol, by_strike]).astype(np.float32) / BATCH

    before, by_hidden, after = np.split(by_score @ model.second.T, 3, axis=2)
    by_hidden[:, :-1] += before[:, 1:]
    by_hidden[:, 1:] += after[:, :-1]
    by_hidden *= hidden > 0
    lines_and_frames = ([0, 1], [0, 1])
    return [
        np.tensordot(features, by_hidden, lines_and_frames),
        by_hidden.sum(axis=(0, 1)),
        np.tensordot(window, by_score, lines_and_frames),
        by_score.sum(axis=(0, 1)),
        (by_score[..., :-1] * own).sum(),
    ]


def _alignment(symbols: np.ndarray, texts: list[str]) -> np.ndarray:
    """How likely each frame is to show each symbol, given the line's text; zero where the text cannot fit."""
    spaced = ["_" + "_".join(text) + "_" for text in texts]
    longest = max(map(len, spaced))
    states = np.array([[SYMBOLS.index(symbol) for symbol in text.ljust(longest, "_")] for text in spaced])
    to_end = np.array([len(text) for text in spaced])[:, None] - np.arange(longest)
    shown = np.take_along_axis(symbols, states[:, None, :], axis=2) * (to_end > 0)[:, None, :]
    may_skip = states[:, 2:] != states[:, :-2]
    forward = np.zeros_like(shown)
    backward = np.zeros_like(shown)
    forward[:, 0, :2] = shown[:, 0, :2]
    backward[:, -1] = (to_end == 1) | (to_end == 2)
    for frame in range(1, shown.shape[1]):
        last = forward[:, frame - 1]
        forward[:, frame] = last
        forward[:, frame, 1:] += last[:, :-1]
        forward[:, frame, 2:] += last[:, :-2] * may_skip
        forward[:, frame] *= shown[:, frame]
        later = backward[:, -frame] * shown[:, -frame]
        backward[:, -frame - 1] = later
        backward[:, -frame - 1, :-1] += later[:, 1:]
        backward[:, -frame - 1, :-2] += later[:, 2:] * may_skip
    through = forward * backward
    return np.asarray(through / (through.sum(axis=2, keepdims=True) + 1e-300) @ np.eye(len(SYMBOLS))[states])


def save(model: Adapter) -> None:
    np.savez_compressed(adapter.FILE, **{name: weight.astype(np.float16) for name, weight in model._asdict().items()})


if __name__ == "__main__":
    save(train(list(examples(range(LESSONS)))))
