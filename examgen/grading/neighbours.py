"""Finds the papers whose keys lie near a student's answers, without comparing everyone with everyone."""

from collections.abc import Iterator
from itertools import product

import numpy as np

_MIXERS = np.array([0x9E3779B97F4A7C15, 0xC2B2AE3D27D4EB4F, 0x165667B19E3779F9], dtype=np.uint64)
_PAIRS_AT_ONCE = 200_000


def _cell_ids(cells: np.ndarray) -> np.ndarray:
    return np.asarray((cells.astype(np.int64).view(np.uint64) * _MIXERS[: cells.shape[1]]).sum(axis=1))


def near_pairs(asking: np.ndarray, points: np.ndarray, reach: float) -> Iterator[tuple[np.ndarray, np.ndarray]]:
    """Index pairs that include every (asking, point) within `reach` in each of up to three coordinates."""
    ids = _cell_ids(np.floor(points / (2 * reach)))
    order = np.argsort(ids)
    corners = np.floor((asking - reach) / (2 * reach))
    wanted = np.concatenate([_cell_ids(corners + shift) for shift in product((0, 1), repeat=asking.shape[1])])
    starts = np.searchsorted(ids[order], wanted, "left")
    sizes = np.searchsorted(ids[order], wanted, "right") - starts
    batches = np.cumsum(sizes) // _PAIRS_AT_ONCE
    for batch in np.unique(batches[sizes > 0]):
        rows = np.flatnonzero((batches == batch) & (sizes > 0))
        counts = sizes[rows]
        within = np.arange(counts.sum()) - np.repeat(np.cumsum(counts) - counts, counts)
        yield np.repeat(rows % len(asking), counts), order[np.repeat(starts[rows], counts) + within]
