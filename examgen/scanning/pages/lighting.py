"""Taking shadows and the paper's own tint out of a picture."""

import cv2
import numpy as np

from examgen.scanning.pages.pictures import shrink

_WORKING_SIDE = 600  # pixels: light changes slowly, and a small picture has little noise


def paper_brightness(image: np.ndarray, widest_ink: float) -> np.ndarray:
    """A small picture of the page without its ink. What is dark and wider than `widest_ink` pixels counts as shadow."""
    factor = min(1.0, _WORKING_SIDE / max(image.shape))
    small = cv2.medianBlur(shrink(image, factor), 3)
    width = min(int(widest_ink * factor), _WORKING_SIDE) | 1
    return cv2.morphologyEx(small, cv2.MORPH_CLOSE, np.ones((width, width), np.uint8))


def even_out(image: np.ndarray, paper: np.ndarray) -> np.ndarray:
    """The image as a share of the paper's brightness, so that paper is 255."""
    return cv2.divide(image, cv2.resize(paper, image.shape[::-1]), scale=255)
