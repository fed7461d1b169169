"""What a copier or a phone makes of a sheet of paper. Pictures are grey uint8, and lengths are in mm."""

from enum import StrEnum
from typing import assert_never

import cv2
import numpy as np
from PIL import Image

from examgen.simulation.filling import MM_PER_INCH

LETTER = (215.9, 279.4)
_GRID = 16  # pixels between the points at which a photo's geometry and light are worked out


class Tone(StrEnum):
    GREY = "grey"
    THRESHOLD = "threshold"
    DITHER = "dither"


def reprint(page: np.ndarray, dpi: float, scale: float = 1.0, paper: tuple[float, float] | None = None) -> np.ndarray:
    """The page printed at `scale` in the middle of paper of this size, or of its own."""
    size = np.array(page.shape[::-1])
    sheet = np.round(np.array(paper) * dpi / MM_PER_INCH).astype(int) if paper else size
    placing = np.column_stack([scale * np.eye(2), (sheet - scale * size) / 2])
    return cv2.warpAffine(page, placing, sheet.tolist(), borderValue=(255,))


def lose_corner(
    page: np.ndarray, dpi: float, corner: str, size: float = 42, beneath: np.ndarray | None = None
) -> np.ndarray:
    """The page with corner A, B, C or D (clockwise from the top left) torn off, or folded back to show `beneath`."""
    rows, columns = np.ogrid[: page.shape[0], : page.shape[1]]
    across = columns if corner in "AD" else columns[:, ::-1]
    down = rows if corner in "AB" else rows[::-1]
    beyond = size * dpi / MM_PER_INCH - across.astype(np.float32) - down.astype(np.float32)
    torn = np.where(beyond > 0, 235 if beneath is None else beneath, page).astype(np.uint8)
    torn[np.abs(beyond) < dpi / 100] = 140
    return torn


def show_through(page: np.ndarray, back: np.ndarray, strength: float = 0.12) -> np.ndarray:
    """The page with the print on its other side faintly seen, in mirror image."""
    seen = cv2.GaussianBlur(255 - back[:, ::-1], (0, 0), len(page) / 2000)
    return cv2.multiply(page, 255 - (seen * strength).astype(np.uint8), scale=1 / 255)


def punch(page: np.ndarray, dpi: float) -> np.ndarray:
    """The page with the four holes of a ring binder, which a copier shows black."""
    punched = page.copy()
    pixels_per_mm = dpi / MM_PER_INCH
    for from_middle in (-120, -40, 40, 120):
        centre = (round(12 * pixels_per_mm), round(len(page) / 2 + from_middle * pixels_per_mm))
        cv2.circle(punched, centre, round(3 * pixels_per_mm), (25,), -1, cv2.LINE_AA)
    return punched


def copier(
    page: np.ndarray,
    dpi: float,
    seed: int = 0,
    *,
    scan_dpi: float = 200,
    tone: Tone = Tone.GREY,
    skew: float = 1.5,
    turns: int = 0,
    cut: float = 0,
    specks: int = 15,
    streaks: int = 0,
    quality: int | None = None,
) -> np.ndarray:
    """The page through a copier's feeder.

    It is askew by up to `skew` degrees and turned by `turns` quarters. `cut` mm of each edge are lost. `streaks` are
    the lines that dirt on the glass draws; `quality` is that of a JPEG, for grey scans.
    """
    random = np.random.default_rng([seed, 2])
    scale = scan_dpi / dpi
    size = np.array(page.shape[::-1])
    angle = random.uniform(-skew, skew)
    placing = cv2.getRotationMatrix2D((size / 2).tolist(), angle, scale)
    placing[1] *= random.normal(1, 0.003)  # the rollers slip
    bed = np.abs(placing[:, :2]) @ size if abs(angle) > 2 else size * scale
    bed = bed - 2 * cut * scan_dpi / MM_PER_INCH
    placing[:, 2] = bed / 2 - placing[:, :2] @ size / 2 + random.normal(0, 0.7 * scan_dpi / MM_PER_INCH, 2)
    soft = cv2.GaussianBlur(page, (0, 0), random.uniform(0.3, 0.5) / min(scale, 1))
    scan = cv2.warpAffine(soft, placing, bed.astype(int).tolist(), borderValue=(int(random.choice([255, 225, 40])),))
    for _ in range(specks):
        centre = random.integers(scan.shape[::-1]).tolist()
        cv2.circle(scan, centre, int(random.integers(1, 3)), (int(random.integers(40, 180)),), -1)
    for column in random.integers(scan.shape[1], size=streaks):
        scan[:, column] = scan[:, column] // 2
    levels = random.uniform(5, 35) + random.uniform(205, 225) * np.linspace(0, 1, 256) ** random.uniform(1, 1.4)
    scan = _noisy(cv2.LUT(scan, levels.clip(0, 255).astype(np.uint8)), random.uniform(1, 4), random)
    scan = np.ascontiguousarray(np.rot90(scan, turns))
    match tone:
        case Tone.GREY:
            return _jpeg(scan, quality) if quality else scan
        case Tone.THRESHOLD:
            return cv2.threshold(scan, levels[-1] * random.uniform(0.62, 0.78), 255, cv2.THRESH_BINARY)[1]
        case Tone.DITHER:
            whitened = cv2.convertScaleAbs(scan, alpha=random.uniform(245, 262) / levels[-1])
            return np.array(Image.fromarray(whitened).convert("1").convert("L"))
        case _:
            assert_never(tone)


def phone(
    page: np.ndarray,
    dpi: float,
    seed: int = 0,
    *,
    pixels: int = 2600,
    tilt: float = 20,
    skew: float = 15,
    turns: int = 0,
    curl: float = 10,
    shadow: float = 0.5,
    blur: float = 0.22,
    glare: bool = False,
    quality: int = 75,
) -> np.ndarray:
    """A photo of the page on a desk, `pixels` on its long side.

    Each fault is drawn up to its limit: `tilt` and `skew` in degrees, `curl` as the height of the paper's edge,
    `shadow` as the share of light lost, and `blur` as a standard deviation on the paper.
    """
    random = np.random.default_rng([seed, 3])
    frame = (pixels * 3 // 4, pixels)
    pixels_per_mm = dpi / MM_PER_INCH
    sheet = np.array(page.shape[::-1]) / pixels_per_mm
    seen = (_places_seen(sheet, frame, tilt, skew, curl, random) * pixels_per_mm).astype(np.float32)
    step = np.linalg.norm(seen[len(seen) // 2, 1] - seen[len(seen) // 2, 0]) / _GRID  # page pixels for one of ours
    sources = cv2.resize(seen, None, fx=_GRID, fy=_GRID)[_GRID:, _GRID:][: frame[1], : frame[0]]
    grain = cv2.resize(random.normal(random.uniform(40, 200), 14, (200, 12)).clip(0, 255).astype(np.uint8), frame)
    soft = cv2.GaussianBlur(page, (0, 0), max(0.3, 0.4 * float(step)))
    photo = cv2.remap(soft, sources[..., 0], sources[..., 1], cv2.INTER_LINEAR, grain, cv2.BORDER_TRANSPARENT)
    light = cv2.resize(_light(seen.shape[:2], shadow, random), frame)
    lit = (photo.astype(np.float32) * 0.86 + 35) * light
    if glare:
        spot = np.linalg.norm(seen / pixels_per_mm - sheet * random.uniform(0.25, 0.75, 2), axis=2)
        lit += cv2.resize((400 * np.exp(-((spot / 25) ** 2))).astype(np.float32), frame)
    soft = cv2.GaussianBlur(lit, (0, 0), max(0.3, random.uniform(0.3, 1) * blur * pixels_per_mm / float(step)))
    photo = _noisy(cv2.convertScaleAbs(soft), random.uniform(2, 6), random)
    return _jpeg(np.ascontiguousarray(np.rot90(photo, turns)), quality)


def _places_seen(
    sheet: np.ndarray, frame: tuple[int, int], tilt: float, skew: float, curl: float, random: np.random.Generator
) -> np.ndarray:
    """For a grid over the photo and one step beyond it, the place on the paper that the camera sees there."""
    lean = np.radians(random.uniform(-1, 1, 2) * (tilt, tilt / 2))
    spin = np.radians(random.uniform(-skew, skew))
    turn = cv2.Rodrigues(np.array([*lean, 0]))[0] @ cv2.Rodrigues(np.array([0, 0, spin]))[0]
    distance = np.array([0, 0, 1.25 * sheet.max()])
    corners = np.array([[x, y, 0] for x in (-0.5, 0.5) for y in (-0.5, 0.5)]) * (*sheet, 0) @ turn.T + distance
    outline = corners[:, :2] / corners[:, 2:]
    focal = random.uniform(0.78, 0.97) * (frame / np.ptp(outline, axis=0)).min()
    middle = (outline.max(axis=0) + outline.min(axis=0)) / 2
    axes = [(np.arange(-1, side // _GRID + 2) + 0.5) * _GRID - side / 2 for side in frame]
    view = np.dstack(np.meshgrid(*axes)) / focal + middle
    rays = np.dstack([view, np.ones(view.shape[:2])]) @ turn
    camera = -distance @ turn
    bow = random.uniform(-1, 1, 3) * curl * (1, 0.6, 0.6)
    ripple = random.normal(0, 2.5, 2)
    height = np.zeros(view.shape[:2])
    for _ in range(6):  # where each ray meets the curled paper
        places = camera[:2] + rays[..., :2] * ((-height - camera[2]) / rays[..., 2])[..., None]
        shares = (2 * places / sheet).clip(-1.2, 1.2)
        height = shares**2 @ bow[:2] + bow[2] * shares.prod(axis=2) + 0.1 * bow[0] * np.sin(shares @ ripple)
    return np.asarray(places + sheet / 2)


def _light(shape: tuple[int, ...], shadow: float, random: np.random.Generator) -> np.ndarray:
    """Uneven light, and the shadow of a hand."""
    rows, columns = shape
    light = cv2.resize(random.uniform(0.7, 0.98, (3, 3)), (columns, rows), interpolation=cv2.INTER_CUBIC)
    hand = np.zeros(shape, np.float32)
    centre = random.integers((columns, rows)).tolist()
    radii = random.integers(rows // 8, rows // 2, 2).tolist()
    cv2.ellipse(hand, centre, radii, random.uniform(0, 180), 0, 360, (random.uniform(0, shadow),), -1)
    return np.asarray(light * (1 - cv2.GaussianBlur(hand, (0, 0), random.uniform(0.6, 5))), np.float32)


def _noisy(image: np.ndarray, deviation: float, random: np.random.Generator) -> np.ndarray:
    tile = random.normal(0, deviation, (251, 241)).round().astype(np.int16)
    rows, columns = image.shape
    noise = np.tile(tile, (rows // 251 + 1, columns // 241 + 1))[:rows, :columns]
    return cv2.add(image, noise, dtype=cv2.CV_8U)


def _jpeg(image: np.ndarray, quality: int) -> np.ndarray:
    encoded = cv2.imencode(".jpg", image, [cv2.IMWRITE_JPEG_QUALITY, quality])[1]
    return np.asarray(cv2.imdecode(encoded, cv2.IMREAD_GRAYSCALE))
