"""Bytes to text, whatever saved them."""

import codecs
import re
from pathlib import Path

from examgen import places
from examgen.errors import ExamgenError, system_cause
from examgen.listener import Warn
from examgen.messages import Message
from examgen.reading import limits
from examgen.reading.text import tidy

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_TURKISH_PAGES = ("cp1254", "cp857", "mac_turkish")  # Excel's CSV, CSV (MS-DOS) and CSV (Macintosh)
_EXPECTED = frozenset("çğıöşüÇĞİÖŞÜâîû°²³·×µ\xa0–—’“”…")
_TWICE_ENCODED = re.compile("Ã[§¶¼‡–œ\x87\x96\x9c]|Ä[±°Ÿ\x9f]|Å[Ÿ\x9f]|Â[²°·]")
_STRAY = re.compile("[\udc80-\udcff]")  # a byte that is not UTF-8
_SAMPLE = 1 << 16
_RESAVE = Message("save it again as UTF-8 (in Excel: CSV UTF-8, or XLSX)")


def read_text(path: Path, warn: Warn) -> str:
    """A text file's content, in NFC and with LF line ends."""
    return decode(read_bytes(path), path, warn)


def read_bytes(path: Path) -> bytes:
    try:
        if path.is_dir():
            raise ExamgenError(
                Message("this is a folder, not a file"), where=path, fix=Message("name the file inside it")
            )
        with path.open("rb") as file:
            if path.stat().st_size <= limits.FILE_BYTES:
                data = file.read(limits.FILE_BYTES + 1)  # a pipe has no size
                if len(data) <= limits.FILE_BYTES:
                    return data
    except FileNotFoundError:
        raise ExamgenError(Message("no such file"), where=path, fix=Message("check the name and the folder")) from None
    except (OSError, ValueError) as error:
        cause = Message("the file cannot be read ({cause})", cause=system_cause(error))
        raise ExamgenError(
            cause, where=path, fix=Message("close it in other programs and check its permissions")
        ) from None
    cause = Message("the file is larger than the limit of {megabytes} MB", megabytes=limits.FILE_BYTES // 10**6)
    raise ExamgenError(cause, where=path, fix=Message("check that it is the right file, or split it"))


def decode(data: bytes, path: Path, warn: Warn) -> str:
    encoding = _wide_encoding(data)
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError:
        if encoding or b"\0" in data:
            raise ExamgenError(Message("the file is damaged, or is not text"), where=path, fix=_RESAVE) from None
        text = _decode_legacy(data.removeprefix(codecs.BOM_UTF8), path, warn)
    text = text.rstrip("\0\x1a")
    if "\0" in text:
        raise ExamgenError(Message("the file is damaged, or is not text"), where=path, fix=_RESAVE)
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return tidy(_undo_double_encoding(text.lstrip("\ufeff"), path, warn))


def _wide_encoding(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:4096]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 8 and min(even, odd) < max(even, odd) / 8:
        return "utf-16-le" if odd > even else "utf-16-be"
    return ""


def _decode_legacy(data: bytes, path: Path, warn: Warn) -> str:
    """Text that is not all UTF-8. What is, as in two files joined, is kept so."""
    text = data.decode("utf-8", "surrogateescape")
    first = next(_STRAY.finditer(text)).start()
    sample = text[max(0, first - _SAMPLE) : first + _SAMPLE]
    if len(re.findall("[\xa0-\u03ff]", sample)) * 50 <= len(_STRAY.findall(sample)):
        return data.decode(_code_page(sample.encode("utf-8", "surrogateescape"), path, warn), "replace")
    line = text.count("\n", 0, first) + 1
    warn(
        Message(
            "{where}: the file is UTF-8 but for some letters, read as Windows-1254; check them",
            where=places.line(path, line),
        )
    )
    return _STRAY.sub(lambda found: found[0].encode("utf-8", "surrogateescape").decode("cp1254", "replace"), text)


def _code_page(sample: bytes, path: Path, warn: Warn) -> str:
    high = bytes(byte for byte in sample if byte > 127)

    def expected(page: str) -> int:
        return sum(char in _EXPECTED for char in high.decode(page, "replace"))

    page = max(_TURKISH_PAGES, key=expected)
    latin = len(re.findall(rb"[\x80-\xff]{4}", sample)) * 8 < len(high)  # other scripts come in long runs
    if latin and expected(page) >= 0.8 * len(high):
        return page
    page = _TURKISH_PAGES[0]
    if not latin:
        from charset_normalizer import from_bytes

        if (guess := from_bytes(sample).best()) is not None:
            page = guess.encoding
    warn(
        Message(
            "{file}: the file is not UTF-8 and was read as {encoding}; if letters look wrong, {fix}",
            file=path,
            encoding=page,
            fix=_RESAVE,
        )
    )
    return page


def _undo_double_encoding(text: str, path: Path, warn: Warn) -> str:
    """Mend `Ã–ÄŸrenci`: UTF-8 that was opened as a Windows code page and saved again."""
    if text.isascii() or not _TWICE_ENCODED.search(text, 0, _SAMPLE):
        return text
    for page in ("cp1254", "cp1252"):
        # Windows passes a byte that the page lacks through as it is.
        table = {ord(bytes([byte]).decode(page, "ignore") or chr(byte)): byte for byte in range(128, 256)}
        try:
            mended = text.translate(table).encode("latin-1").decode("utf-8")
        except UnicodeError:
            continue
        warn(Message("{file}: letters garbled by an earlier save (such as Ã¼ for ü) were mended", file=path))
        return mended
    warn(Message("{file}: some letters look garbled by an earlier save (such as Ã¼ for ü)", file=path))
    return text
