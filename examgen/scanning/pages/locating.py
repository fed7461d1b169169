"""Whose page a picture shows. In doubt it is nobody's."""

from collections.abc import Sequence
from enum import StrEnum
from typing import NamedTuple

import numpy as np

from examgen.exams import page_codes
from examgen.exams.page_codes import CENTRES, PageCode
from examgen.scanning.pages import blank, codes
from examgen.scanning.pages.codes import Patch
from examgen.scanning.pages.page_map import MIDDLE, PageMap
from examgen.scanning.pages.sighting import Sighting

_SMALLEST_PICTURE = 64  # pixels
_FAINT = 0.28  # the contrast below which a code is seen through another sheet
_PILE = 12.0  # mm by which the sheets of a pile may lie apart


class Kind(StrEnum):
    CODED = "coded"
    BLANK = "blank"
    NO_CODE = "no_code"
    MIXED = "mixed"  # several pages are in view, and none is clearly the one meant


class Located(NamedTuple):
    kind: Kind
    code: PageCode | None = None  # of a CODED page; its corner is any that was seen
    sightings: tuple[Sighting, ...] = ()  # that page's codes


def locate(image: np.ndarray) -> Located:
    """What a grey picture shows, whichever way up it is."""
    if min(image.shape) < _SMALLEST_PICTURE:
        return Located(Kind.NO_CODE)
    sightings = codes.read_quickly(image)
    unread: list[Patch] = []
    if [len(page) for page in _pages(sightings)] != [len(CENTRES)]:
        sightings, unread = codes.read_patches(image, sightings)
    pages = _pages(sightings)
    if not pages:
        return Located(Kind.BLANK if _is_blank(image, sightings) else Kind.NO_CODE)
    subject, *others = pages
    if len({seen.code.corner for seen in subject}) < len(subject) or not _is_one_sheet(subject):
        return Located(Kind.MIXED)
    if others and not _stands_out(subject, others, image.shape):
        return Located(Kind.MIXED)
    if len(subject) == 1 and _has_unread_corners(subject[0], unread):
        return Located(Kind.NO_CODE)
    return Located(Kind.CODED, subject[0].code, tuple(subject))


def _pages(sightings: Sequence[Sighting]) -> list[list[Sighting]]:
    """The codes printed on this side of the paper, by page; the page with the most comes first."""
    pages: dict[PageCode, list[Sighting]] = {}
    for seen in sorted(sightings, key=lambda seen: seen.code):
        if not seen.mirrored and seen.contrast > _FAINT:
            pages.setdefault(seen.code._replace(corner=""), []).append(seen)
    return sorted(pages.values(), key=len, reverse=True)


def _is_blank(image: np.ndarray, sightings: Sequence[Sighting]) -> bool:
    """A faint code the right way round may be a faded page, and a strong mirrored one a mirrored photo."""
    if any(not seen.mirrored or seen.contrast > 0.5 for seen in sightings):
        return False
    return blank.is_blank(image, max((seen.contrast for seen in sightings), default=0.0))


def _is_one_sheet(page: Sequence[Sighting]) -> bool:
    """Whether each code lies roughly where the first says that it should."""
    alone = PageMap(page[:1])
    home = np.array(CENTRES[page[0].code.corner])
    printed = np.array([CENTRES[seen.code.corner] for seen in page])
    found = alone.flat_view_to_page(np.array([seen.centre for seen in page]))
    return bool((np.linalg.norm(found - printed, axis=1) < 5 + 0.7 * np.linalg.norm(printed - home, axis=1)).all())


def _stands_out(subject: list[Sighting], others: list[list[Sighting]], shape: tuple[int, ...]) -> bool:
    """Whether the subject is whole, on top and in the middle, while the other pages only peep in."""
    if len(subject) < 3 or len(others[0]) == len(CENTRES) or len(others[0]) == len(subject):
        return False
    page_map = PageMap(subject)
    middle_of_picture = page_map.flat_view_to_page(np.array([shape[::-1]]) / 2)[0]
    if (np.abs(middle_of_picture - MIDDLE) > 0.6 * MIDDLE).any():
        return False
    missing = [centre for corner, centre in CENTRES.items() if all(seen.code.corner != corner for seen in subject)]
    for other in others:
        its_middle = page_map.flat_view_to_page(PageMap(other).to_pixels(MIDDLE[None]))[0]
        lies_apart = (np.abs(its_middle - MIDDLE) > 1.7 * MIDDLE).any()
        for place in page_map.flat_view_to_page(np.array([seen.centre for seen in other])):
            if any(np.linalg.norm(place - centre) < _PILE for centre in missing):
                continue  # seen through a folded or torn corner
            is_on_subject = (np.abs(place - MIDDLE) < MIDDLE).all()
            if is_on_subject or (missing and not lies_apart):  # the other may be the one on top
                return False
    return True


def _has_unread_corners(only: Sighting, unread: Sequence[Patch]) -> bool:
    """Whether the page has other codes that cannot be read: the one that can may then belong to a sheet beneath."""
    if not unread:
        return False
    places = PageMap([only]).flat_view_to_page(np.array([patch.centre for patch in unread]))
    others = [centre for corner, centre in CENTRES.items() if corner != only.code.corner]
    return sum(np.linalg.norm(places - centre, axis=1).min() < 3 * page_codes.SIZE for centre in others) >= 2
