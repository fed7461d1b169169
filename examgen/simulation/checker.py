"""A made-up instructor who looks at the doubtful cells of a scan, and types what is really there."""

import csv
from collections.abc import Mapping
from pathlib import Path

from examgen.listener import Warn
from examgen.scanning import confirmed, tables
from examgen.scanning.entries import State
from examgen.storage.folder import opened


def confirm(scan_folder: Path, written: Mapping[str, Mapping[str, str]], warn: Warn) -> None:
    """Confirm each doubtful cell of the students in `written`, which has their answers by id and item."""
    with opened(scan_folder, warn) as folder, (scan_folder / tables.ANSWERS).open(encoding="utf-8-sig") as file:
        readings = confirmed.read(folder, warn)
        for row in csv.DictReader(file):
            if row["state"] == State.CHECK and row["student_id"] in written:
                answer = written[row["student_id"]].get(row["item"], "")
                readings.add(confirmed.Confirmation(row["student_id"], row["item"], answer, row["scan"]))
        readings.stage(folder)
