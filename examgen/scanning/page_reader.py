"""Reads one page: its codes, and each box of an answer page. It runs in worker processes and never has the key."""

from collections.abc import Mapping, Sequence
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

import numpy as np

from examgen.digests import digest
from examgen.errors import ExamgenError
from examgen.exams.boxes import STUDENT_NUMBER, Box, group_item
from examgen.exams.page_codes import PageCode, exam_tag
from examgen.exams.record import Record
from examgen.scanning import pictures, store
from examgen.scanning.cells import Doubt, Picture, Reading
from examgen.scanning.handwriting.reader import Reader
from examgen.scanning.pages import cropping, locating, sources
from examgen.scanning.store import Found, Page, PageResult


class Form(NamedTuple):
    """All that reading knows of the exam."""

    tag: str
    boxes: Sequence[Box]
    kinds: Mapping[str, str]  # of each item
    most_crosses: Mapping[str, int]  # of each optional group; a choice takes one
    student_ids: Sequence[str]  # that a written number may be
    own_boxes: Mapping[str, Sequence[Box]]  # by variant, where pools make the papers differ

    @staticmethod
    def of(record: Record, student_ids: Sequence[str]) -> "Form":
        kinds = {item.id: item.kind for item in record.items}
        kinds |= {item.id: item.kind for item in record.items if item.kind == "number"}  # a pool may have a count too
        papers = zip(record.variants, record.forms, strict=True)
        own_boxes = {variant: record.boxes_of(form) for variant, form in papers if form}
        most = {group_item(name): group["choose"] for name, group in record.groups.items()}
        return Form(exam_tag(record), record.boxes, kinds, most, student_ids, own_boxes)

    @property
    def roster_digest(self) -> str:
        return digest(sorted(self.student_ids))


class Task(NamedTuple):
    path: Path
    page: int
    page_id: str


class PageReader:
    def __init__(self, form: Form) -> None:
        self._form = form
        self._roster_digest = form.roster_digest

    def close(self) -> None:
        sources.close()

    @cached_property
    def _reader(self) -> Reader:
        return Reader()

    def __call__(self, task: Task) -> PageResult:
        try:
            image = sources.load_page(task.path, task.page)
        except ExamgenError as error:
            return PageResult(task.page_id, Page(Found.DAMAGED, cause=error.cause), {})
        located = locating.locate(image)
        found = Found[located.kind.name]
        whole_page = store.page_picture_name(task.page_id)
        if found is Found.BLANK:
            return PageResult(task.page_id, Page(found), {})
        code = located.code
        if found is not Found.CODED or code is None or code.exam != self._form.tag:
            return PageResult(task.page_id, Page(found, code), {whole_page: pictures.page_jpeg(image)})
        readings, names, files = self._read_boxes(image, located, code, task.page_id)
        files[whole_page] = pictures.page_jpeg(cropping.upright(image, located))
        return PageResult(task.page_id, Page(found, code, "", readings, names, self._roster_digest), files)

    def _read_boxes(
        self, image: np.ndarray, located: locating.Located, code: PageCode, page_id: str
    ) -> tuple[dict[str, Reading], dict[str, str], dict[str, bytes]]:
        """Each item's reading and the name of its picture, and each picture's file."""
        all_boxes = self._form.own_boxes.get(code.variant, self._form.boxes)
        boxes = [box for box in all_boxes if box.page == code.page]
        by_item: dict[str, dict[str, Picture | None]] = {}
        for box, picture in zip(boxes, cropping.crop_boxes(image, located, boxes) if boxes else (), strict=True):
            by_item.setdefault(box.item, {})[box.option] = picture
        readings, names, files = {}, {}, {}
        for number, (item, crops) in enumerate(by_item.items(), 1):
            seen = {option: picture for option, picture in crops.items() if picture is not None}
            readings[item] = self._read(item, seen) if len(seen) == len(crops) else Reading("", doubt=Doubt.HIDDEN)
            if seen:
                names[item] = store.box_picture_name(page_id, number, item)
                files[names[item]] = pictures.box_png(seen[""]) if "" in seen else pictures.crosses_png(crops)
        return readings, names, files

    def _read(self, item: str, crops: dict[str, Picture]) -> Reading:
        if "" not in crops:
            return self._reader.crosses(crops, self._form.most_crosses.get(item, 1))
        if item == STUDENT_NUMBER:
            return self._reader.student_number(crops[""], self._form.student_ids)
        if self._form.kinds[item] == "formula":
            return self._reader.formula(crops[""])
        return self._reader.number(crops[""], whole=self._form.kinds[item] == "integer")
