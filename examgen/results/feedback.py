"""Hands each student's own marks to the press."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from examgen.grading.policy import Policy
from examgen.listener import Listener, Warn
from examgen.messages import Message
from examgen.render import printing
from examgen.render.compose.feedback import Remark, StudentMarks
from examgen.results.lines import Lines
from examgen.storage.folder import Folder


def print_feedback(lines: Lines, policy: Policy, folder: Folder, setup: printing.Setup, listener: Listener) -> None:
    scores = lines.scores
    rows, sheets = np.flatnonzero(scores.present).tolist(), scores.sheets
    record = replace(scores.record.select(sheets.papers[rows].tolist()), students=[sheets.students[r] for r in rows])

    def marked(position: int) -> StudentMarks:
        row = rows[position]
        languages = record.language_of(sheets.students[row]).split("+")
        questions = [question for question in record.questions if question.dealt[position]]
        dealt = [line for line in lines.all if line.marked.question.dealt[sheets.papers[row]]]
        own = {
            line.marked.item.id: Remark(
                str(sheets.cells[line.marked.item.id][row]),
                float(line.points[row]),
                float(line.maximum[row]),
                [lines.explainer.text(line.marked.question, line.notes[line.note[row]], code) for code in languages],
                _png(sheets.pictures.get((sheets.students[row].id, line.marked.item.id)), listener.warn),
            )
            for line in dealt
        }
        counted = [bool(scores.counts[question.number][row]) for question in questions]
        provisional = any(waiting[row] for waiting in scores.to_review.values())
        return StudentMarks(own, counted, round(float(scores.totals[row]), 2), provisional, policy.rules)

    printing.print_class(record, folder, setup, listener, marked)


def _png(path: Path | None, warn: Warn) -> bytes:
    """The picture of a scanned cell; nothing if it has none, or its file is gone or cut short."""
    if path is None:
        return b""
    content = path.read_bytes() if path.is_file() else b""
    if content.startswith(b"\x89PNG") and content[-8:-4] == b"IEND":
        return content
    warn(
        Message(
            "Some pictures in {folder} are missing or damaged; the feedback shows those readings alone.",
            folder=path.parent.parent,
        )
    )
    return b""
