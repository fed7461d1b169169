"""Patches of ink that hang together, and their shapes."""

from dataclasses import dataclass
from functools import cached_property

import cv2
import numpy as np


@dataclass(frozen=True, eq=False)
class Patch:
    """Its sides are in pixels; right and bottom lie just outside it."""

    left: int
    top: int
    right: int
    bottom: int
    area: int
    mask: np.ndarray  # of that rectangle

    @property
    def width(self) -> int:
        return self.right - self.left

    @property
    def height(self) -> int:
        return self.bottom - self.top

    @property
    def middle(self) -> float:
        """Halfway between its top and its bottom."""
        return (self.top + self.bottom) / 2

    @property
    def place(self) -> tuple[slice, slice]:
        return slice(self.top, self.bottom), slice(self.left, self.right)

    @cached_property
    def is_bar(self) -> bool:
        """Whether it is one straight, upright line: a plain 1, or a piece of a frame."""
        if self.height < 8:
            return False
        columns = self.mask.sum(axis=0)
        stem = columns[columns > 0.5 * self.height]
        if not 0 < len(stem) <= min(6, self.height / 2.5):
            return False
        return bool(np.convolve(columns, np.ones(len(stem) + 2)).max() > 0.85 * self.area)

    @property
    def is_corner(self) -> bool:
        """Whether hardly any of it lies off one level and one upright line, as in a frame."""
        rows = np.convolve(self.mask.sum(axis=1), np.ones(5)).max()
        columns = np.convolve(self.mask.sum(axis=0), np.ones(5)).max()
        return bool(rows + columns > 0.95 * self.area)

    def stroke_width(self, dark: np.ndarray) -> float:
        """In pixels, at half of its own darkness."""
        own = dark[self.place] * self.mask
        core = np.pad(own > 0.5 * np.percentile(own[self.mask], 90), 1).astype(np.uint8)
        outlines, _ = cv2.findContours(core, cv2.RETR_LIST, cv2.CHAIN_APPROX_NONE)
        return 2 * float(core.sum()) / max(sum(cv2.arcLength(outline, True) for outline in outlines), 1)


def patches_of(mask: np.ndarray, smallest: int = 1) -> list[Patch]:
    """The patches of at least `smallest` pixels, from left to right."""
    pixels = np.ascontiguousarray(mask, np.uint8)
    left, top, columns, rows = cv2.boundingRect(pixels)  # most of a box is empty, and need not be labelled
    if not columns:
        return []
    _, labels, sizes, _ = cv2.connectedComponentsWithStats(pixels[top : top + rows, left : left + columns])
    found = []
    for label, (x, y, width, height, area) in enumerate(sizes.tolist()):
        if label and area >= smallest:
            own = labels[y : y + height, x : x + width] == label
            found.append(Patch(left + x, top + y, left + x + width, top + y + height, area, own))
    return sorted(found, key=lambda patch: patch.left)


def mask_of(patches: list[Patch], shape: tuple[int, ...]) -> np.ndarray:
    mask = np.zeros(shape, bool)
    for patch in patches:
        mask[patch.place] |= patch.mask
    return mask
