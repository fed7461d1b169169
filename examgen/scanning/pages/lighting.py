"""Shadows, glare, dither and the paper's own tint."""

import cv2
import numpy as np

from examgen.scanning.pages.pictures import shrink

_WORKING_SIDE = 600  # pixels: light changes slowly, and a small picture has little noise


def is_dithered(image: np.ndarray) -> bool:
    """Whether a copier has made its greys of black dots."""
    rows = len(image) // 3 * 3
    strips = image[:rows].reshape(-1, 3, image.shape[1])[::8]
    above, middle, below = (strips[:, row] > 127 for row in range(3))
    lone = (strips[:, 1, 1:-1] < 60) & middle[:, :-2] & middle[:, 2:] & above[:, 1:-1] & below[:, 1:-1]
    return bool(lone.mean() > 0.0005)


def glare(paper: np.ndarray, widest: float) -> np.ndarray:
    """Where the paper is white with light while that around it is not. `widest` is in the small picture's pixels."""
    around = cv2.morphologyEx(paper, cv2.MORPH_OPEN, np.ones((int(widest) | 1,) * 2, np.uint8))
    return np.asarray((paper >= 250) & (around < 225))


def paper_brightness(image: np.ndarray, widest_ink: float) -> np.ndarray:
    """A small picture of the page without its ink. What is dark and wider than `widest_ink` pixels counts as shadow."""
    factor = min(1.0, _WORKING_SIDE / max(image.shape))
    small = cv2.medianBlur(shrink(image, factor), 3)
    width = min(int(widest_ink * factor), _WORKING_SIDE) | 1
    return cv2.morphologyEx(small, cv2.MORPH_CLOSE, np.ones((width, width), np.uint8))


def even_out(image: np.ndarray, paper: np.ndarray) -> np.ndarray:
    """The image as a share of the paper's brightness, so that paper is 255."""
    return cv2.divide(image, cv2.resize(paper, image.shape[::-1]), scale=255)
