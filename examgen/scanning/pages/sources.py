"""Scan files, and their pages as grey pictures."""

import os
import re
from collections.abc import Iterable, Iterator
from pathlib import Path

import numpy as np

from examgen.errors import ExamgenError, system_cause
from examgen.messages import Message
from examgen.scanning.pages.image_file import ImageFile
from examgen.scanning.pages.pdf_file import PdfFile
from examgen.scanning.pages.pictures import MOST_PAGES

_SYSTEM_NAMES = {"thumbs.db", "ehthumbs.db", "desktop.ini", "__macosx", "$recycle.bin", "system volume information"}
_WINDOWS_HIDDEN = 0x2 | 0x4  # the attributes "hidden" and "system"
_IMAGE_STARTS = (b"\xff\xd8\xff", b"\x89PNG", b"II*\0", b"MM\0*", b"II+\0", b"MM\0+", b"BM")
_APPLE_BRANDS = (b"heic", b"heix", b"hevc", b"heim", b"heis", b"mif1", b"msf1")

_open_files: dict[tuple[Path, int, int], PdfFile | ImageFile] = {}  # the last one used, by path, size and time


def find_files(paths: Iterable[Path | str]) -> list[Path]:
    """The named files and those below the named folders, each once. In a folder, scan2 comes before scan10.

    Raises ExamgenError for a path that does not exist, or a folder that cannot be read.
    """
    found: dict[Path, Path] = {}
    visited: set[Path] = set()
    for path in map(Path, paths):
        try:
            if not path.exists():
                raise ExamgenError(
                    Message("there is no such file or folder"), where=path, fix=Message("check the name")
                )
            for file in _files_in(path, visited) if path.is_dir() else [path]:
                found.setdefault(file.resolve(), file)
        except OSError as error:
            raise _unreadable(error, Path(error.filename or path)) from None
    return list(found.values())


def count_pages(path: Path) -> int:
    """Raises ExamgenError for a file that is damaged, locked, empty, too large or not a scan."""
    return _open(path).count


def load_page(path: Path, page: int) -> np.ndarray:
    """A page, counted from 1, as grey uint8 of at most about 300 dpi. Coloured ink is dark.

    The file stays open for the next page, until another is used or `close` is called: use one thread only.
    Raises ExamgenError as `count_pages` does, and for a damaged or oversized page; the others can still be loaded.
    """
    file = _open(path)
    try:
        if not 1 <= page <= file.count:
            raise ExamgenError(
                Message("the file has no such page"), fix=Message("choose a page from 1 to {last}", last=file.count)
            )
        return file.load(page - 1)
    except ExamgenError as error:
        raise error.at(Message("{file}, page {page}", file=path, page=page)) from None


def close() -> None:
    """Let go of the file that was read last, so that Windows lets it be moved or deleted."""
    while _open_files:
        _open_files.popitem()[1].close()


def _files_in(folder: Path, visited: set[Path]) -> Iterator[Path]:
    if folder.resolve() in visited:  # a link may lead back up
        return
    visited.add(folder.resolve())
    for entry in sorted(folder.iterdir(), key=_natural_order):
        if _is_hidden(entry):
            continue
        if entry.is_dir():
            yield from _files_in(entry, visited)
        elif entry.is_file():
            yield entry


def _natural_order(path: Path) -> tuple[list[int | str], str]:
    parts = re.split(r"([0-9]+)", path.stem.casefold())
    return [int(part) if index % 2 else part for index, part in enumerate(parts)], path.name


def _is_hidden(path: Path) -> bool:
    if path.name.startswith((".", "~$")) or path.name.lower() in _SYSTEM_NAMES:
        return True
    return bool(getattr(os.lstat(path), "st_file_attributes", 0) & _WINDOWS_HIDDEN)


def _open(path: Path) -> PdfFile | ImageFile:
    try:
        status = path.stat()
        key = (path.absolute(), status.st_size, status.st_mtime_ns)
        if key not in _open_files:
            close()
            file = _open_by_content(path)
            if file.count > MOST_PAGES:
                file.close()
                raise ExamgenError(
                    Message("the file has more than {most:,} pages", most=MOST_PAGES),
                    fix=Message("scan into several files"),
                )
            _open_files[key] = file
        return _open_files[key]
    except OSError as error:
        raise _unreadable(error, path) from None
    except ExamgenError as error:
        raise error.at(path) from None


def _open_by_content(path: Path) -> PdfFile | ImageFile:
    if not path.is_file():
        raise ExamgenError(Message("this is not a file"), fix=Message("name a PDF, TIFF, JPEG or PNG file"))
    with path.open("rb") as file:
        start = file.read(1024)
    if not start:
        raise ExamgenError(Message("the file is empty"), fix=Message("copy it from the copier or the phone again"))
    if start.startswith(_IMAGE_STARTS) or start[8:12] == b"WEBP":
        return ImageFile(path)
    if start.startswith(b"PK\3\4"):
        raise ExamgenError(
            Message("this is a ZIP archive or an Office file"), fix=Message("unpack it, or save it as a PDF")
        )
    if b"%PDF-" in start:
        return PdfFile(path)
    if start[4:8] == b"ftyp" and start[8:12] in _APPLE_BRANDS:
        fix = Message(
            "open it in Photos or Preview and save it as JPEG; for new photos on an iPhone, choose Settings > "
            "Camera > Formats > Most Compatible"
        )
        raise ExamgenError(Message("HEIC photos cannot be read"), fix=fix)
    raise ExamgenError(
        Message("this is not a PDF, TIFF, JPEG or PNG file"), fix=Message("scan or save the pages as one of these")
    )


def _unreadable(error: OSError, path: Path) -> ExamgenError:
    fix = Message("check that it is there, that you may read it, and that no other program is still writing it")
    return ExamgenError(Message("cannot be read: {cause}", cause=system_cause(error)), where=path, fix=fix)
