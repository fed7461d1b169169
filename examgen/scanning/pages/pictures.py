"""What holds for a page from any kind of file: its limits, and how it is made grey and smaller."""

import cv2
import numpy as np

from examgen.errors import ExamgenError
from examgen.messages import Message

LONGEST_SIDE = 3600  # pixels: A4 at a little over 300 dpi
MOST_PIXELS = 150_000_000  # A4 at 1200 dpi
MOST_PAGES = 20_000

SCAN_AGAIN = Message("scan this page again")


def too_many_pixels(size: tuple[int, int] | None = None) -> ExamgenError:
    cause = Message("the picture is too large")
    if size:
        cause = Message("the picture is too large ({width:,} × {height:,} pixels)", width=size[0], height=size[1])
    return ExamgenError(cause, fix=Message("scan at 200 or 300 dpi, or photograph at 12 megapixels"))


def darkest_colour(image: np.ndarray) -> np.ndarray:
    """Grey in which blue and red ink are as dark as black."""
    first, second, third = cv2.split(image)[:3]
    return cv2.min(cv2.min(first, second), third)


def shrink(image: np.ndarray, factor: float) -> np.ndarray:
    """The image at `factor` times its size, each pixel a mean of those that it replaces."""
    size = [max(1, round(side * factor)) for side in image.shape[::-1]]
    while factor <= 0.5 and min(image.shape) > 1:  # halving is several times quicker than any other ratio
        image = cv2.resize(image, None, fx=0.5, fy=0.5, interpolation=cv2.INTER_AREA)
        factor *= 2
    if factor < 0.7:
        image = cv2.GaussianBlur(image, (3, 3), 0.6)
    return cv2.resize(image, size)
