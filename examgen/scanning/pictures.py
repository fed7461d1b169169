"""The pictures that a person looks at, as small files."""

import io
from collections.abc import Mapping
from pathlib import Path

import numpy as np
from PIL import Image, ImageDraw, ImageFont

from examgen.scanning.cells import Picture

_PAPER = 240  # and lighter is white
_GREY_STEP = 17  # sixteen greys show pencil, and make a fifth of the bytes
_LABEL_SIZE = 22  # pixels
_GAP = 8
_UNSEEN = 204  # a light grey
_PAGE_SIDE = 1754  # pixels: A4 at 150 dpi


def box_png(picture: Picture) -> bytes:
    greys = np.round(picture / _GREY_STEP) * _GREY_STEP
    return _encoded(Image.fromarray(np.where(picture >= _PAPER, 255, greys).astype(np.uint8)), "PNG")


def crosses_png(crops: Mapping[str, Picture | None]) -> bytes:
    """The boxes of a choice side by side, each followed by its option. One that was not seen is a grey square."""
    shape = next(crop.shape for crop in crops.values() if crop is not None)
    unseen = np.full(shape, _UNSEEN, np.uint8)
    pictures = {option: unseen if crop is None else crop for option, crop in crops.items()}
    font = ImageFont.load_default(_LABEL_SIZE)
    widths = {option: picture.shape[1] + round(font.getlength(option)) + _GAP for option, picture in pictures.items()}
    height = max(picture.shape[0] for picture in pictures.values())
    strip = Image.new("L", (sum(widths.values()), height), 255)
    left = 0
    for option, picture in pictures.items():
        strip.paste(Image.fromarray(picture), (left, 0))
        ImageDraw.Draw(strip).text((left + picture.shape[1], height / 2), option, fill=0, font=font, anchor="lm")
        left += widths[option]
    return box_png(np.asarray(strip))


def page_jpeg(page: np.ndarray) -> bytes:
    image = Image.fromarray(page)
    image.thumbnail((_PAGE_SIDE, _PAGE_SIDE))
    return _encoded(image, "JPEG", quality=55)


def load(path: Path) -> Picture:
    with Image.open(path) as image:
        return np.asarray(image.convert("L"))


def _encoded(image: Image.Image, kind: str, **options: int) -> bytes:
    file = io.BytesIO()
    image.save(file, kind, **options)
    return file.getvalue()
