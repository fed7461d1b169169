"""How many printed, filled and degraded pages are found and given to their student, and how well boxes are cut out."""

import shutil
import time
import zlib
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import cv2
import numpy as np
import scan_faults
from common import write_class
from scan_faults import DPI, Desk, Faults

import examgen
from examgen.exams import record
from examgen.exams.boxes import PAGE_HEIGHT, PAGE_WIDTH, Box
from examgen.scanning.cells import MARGIN, PIXELS_PER_MM
from examgen.scanning.pages import cropping, locating, sources
from examgen.scanning.pages.locating import Kind
from examgen.simulation import filling, scan_files

SEED = 2027  # the thresholds were set on other seeds
SCANS = 15  # of each kind
_SLACK = 12  # pixels within which a picture is laid on the truth


class Paper(NamedTuple):
    variant: str
    boxes: list[Box]
    answer_page: np.ndarray
    question_page: np.ndarray


class Outcome(NamedTuple):
    kind: Kind
    is_right: bool  # the student and the page
    unseen: int  # boxes without a picture
    errors: list[float]  # mm, of each box with one
    mistaken: int  # pictures that do not show what was written in their box
    seconds: float  # of CPU


def print_papers(folder: Path) -> list[Paper]:
    papers = []
    for engine in ("typst", "latex") if shutil.which("pdflatex") else ("typst",):
        exam_file, roster = write_class(folder / engine, 4, engine)
        text = exam_file.read_text("utf-8")
        exam_file.write_text(text if "\nanswer_page = true" in text else f"answer_page = true\n{text}", "utf-8")
        out = folder / engine / "out"
        examgen.build(exam_file, out, roster=roster, engine=engine, keys="none", jobs=1)
        exam = record.read(out)
        for student, variant in zip(exam.students, exam.variants, strict=True):
            pdf = out / "papers" / f"{student.id}.pdf"
            papers.append(Paper(variant, exam.boxes, filling.print_page(pdf, DPI), filling.print_page(pdf, DPI, 3)))
    return papers


def lay_out(papers: list[Paper], name: str, number: int, seed: int) -> tuple[Paper, Desk]:
    random = np.random.default_rng([seed, number, zlib.crc32(name.encode())])
    paper, other = (papers[index] for index in random.permutation(len(papers))[:2])
    return paper, Desk(_fill(paper, random), _fill(other, random), paper.question_page, random)


def _fill(paper: Paper, random: np.random.Generator) -> np.ndarray:
    answers = {box.item: str(random.integers(1000, 99_999)) for box in paper.boxes if not box.option}
    for box in paper.boxes:
        if box.option:
            marked = random.choice(["", box.option, f"~~{box.option}~~"])
            answers[box.item] = f"{answers.get(box.item, '')} {marked}"
    return filling.fill_page(paper.answer_page, DPI, paper.boxes, answers, int(random.integers(2**31)))


def read(scan: np.ndarray, paper: Paper, truth: np.ndarray, page: int, file: Path) -> Outcome:
    scan_files.write_pdf(file, [scan], 200, quality=85)
    start = time.process_time()
    image = sources.load_page(file, 1)
    located = locating.locate(image)
    boxes = [box for box in paper.boxes if located.code and box.page == located.code.page]
    pictures = cropping.crop_boxes(image, located, boxes)
    seconds = time.process_time() - start
    sources.close()
    size = (round(PAGE_WIDTH * PIXELS_PER_MM), round(PAGE_HEIGHT * PIXELS_PER_MM))
    truth = cv2.GaussianBlur(cv2.resize(truth, size, interpolation=cv2.INTER_AREA), (0, 0), 1)
    seen = [(box, picture) for box, picture in zip(boxes, pictures, strict=True) if picture is not None]
    compared = [_compare(picture, box, truth) for box, picture in seen]
    is_right = located.code is not None and (located.code.variant, located.code.page) == (paper.variant, page)
    errors = [error for error, _ in compared]
    mistaken = sum(likeness < 0.5 for _, likeness in compared)
    return Outcome(located.kind, is_right, len(boxes) - len(seen), errors, mistaken, seconds)


def _compare(picture: np.ndarray, box: Box, truth: np.ndarray) -> tuple[float, float]:
    """How far the worst part of the picture lies from its place on the clean page, and how alike the writing is."""
    height, width = np.array(picture.shape) - 2 * MARGIN
    centre = ((box.x * PIXELS_PER_MM + width / 2 - 0.5), (box.y * PIXELS_PER_MM + height / 2 - 0.5))
    wanted = cv2.getRectSubPix(truth, picture.shape[::-1], centre)
    picture = cv2.GaussianBlur(picture, (0, 0), 1)
    parts = max(1, round(width / PIXELS_PER_MM / 20))
    edges = np.linspace(_SLACK, picture.shape[1] - _SLACK, parts + 1).astype(int)
    worst = 0.0
    for part, (left, right) in enumerate(zip(edges, edges[1:], strict=False)):
        around = wanted[:, left - _SLACK : right + _SLACK]
        fits = cv2.matchTemplate(around, picture[_SLACK:-_SLACK, left:right], cv2.TM_CCOEFF_NORMED)
        fits = cv2.resize(fits, None, fx=5, fy=5, interpolation=cv2.INTER_CUBIC)
        across, down = (np.array(cv2.minMaxLoc(fits)[3]) - 2) / 5 - _SLACK
        has_upright = part in (0, parts - 1)  # a level line alone does not show a shift along it
        worst = max(worst, float(np.hypot(across if has_upright else 0, down)))
    if box.option:
        return worst / PIXELS_PER_MM, 1.0
    inner = MARGIN + 8
    around = wanted[inner - 3 : 3 - inner, inner - 3 : 3 - inner]
    likeness = cv2.matchTemplate(around, picture[inner:-inner, inner:-inner], cv2.TM_CCOEFF_NORMED).max()
    return worst / PIXELS_PER_MM, float(likeness)


def _outcomes(papers: list[Paper], faults: Faults, folder: Path, page: int = 1) -> dict[str, list[Outcome]]:
    found: dict[str, list[Outcome]] = {name: [] for name in faults}
    for name, degrade in faults.items():
        for number in range(SCANS):
            paper, desk = lay_out(papers, name, number, SEED)
            found[name].append(read(degrade(desk), paper, desk.page, page, folder / "scan.pdf"))
    return found


def _together(outcomes: dict[str, list[Outcome]]) -> list[Outcome]:
    return [outcome for each in outcomes.values() for outcome in each]


def summary(outcomes: list[Outcome]) -> str:
    right = sum(outcome.is_right for outcome in outcomes)
    wrong = sum(outcome.kind is Kind.CODED for outcome in outcomes) - right
    text = f"{right} of {len(outcomes)} found, {wrong} wrongly"
    if errors := [error for outcome in outcomes for error in outcome.errors]:
        unseen = sum(outcome.unseen for outcome in outcomes)
        mistaken = sum(outcome.mistaken for outcome in outcomes)
        text += f"; of {len(errors) + unseen:,} boxes {unseen} unseen, {mistaken} unlike their writing"
        text += f", 99% within {np.percentile(errors, 99):.2f} mm, worst {max(errors):.2f} mm"
    return f"{text}; {np.mean([outcome.seconds for outcome in outcomes]):.2f} s of CPU a page"


def run(folder: Path) -> Iterator[tuple[str, str]]:
    papers = print_papers(folder)
    for title, faults in (("copier", scan_faults.COPIES), ("phone", scan_faults.PHOTOS)):
        outcomes = _outcomes(papers, faults, folder)
        yield f"answer pages, {title}", summary(_together(outcomes))
        for name, each in outcomes.items():
            if any(outcome.unseen or outcome.mistaken or not outcome.is_right for outcome in each):
                yield f"of these: {name}", summary(each)
    for name, each in _outcomes(papers, scan_faults.UNTUNED, folder).items():
        yield f"answer pages, not tuned on: {name}", summary(each)
    for name, each in _outcomes(papers, scan_faults.QUESTIONS, folder, page=3).items():
        yield f"question pages, {name}", summary(each)
    nobodys = (("empty backs", scan_faults.BACKS, Kind.BLANK), ("two pages at once", scan_faults.PAIRS, Kind.MIXED))
    for title, faults, kind in nobodys:
        kinds = [outcome.kind for outcome in _together(_outcomes(papers, faults, folder))]
        yield title, f"{kinds.count(kind)} of {len(kinds)} called {kind}, {kinds.count(Kind.CODED)} given to a student"
