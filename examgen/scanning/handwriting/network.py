"""The text recogniser in the rapidocr wheel (PP-OCRv6 small), run directly so that nothing is ever downloaded."""

import hashlib
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

import numpy as np
import onnxruntime

from examgen.errors import ExamgenError
from examgen.messages import Message

HEIGHT = 48  # pixels of the line of text that it takes
_FRAME = 8  # pixels of that line for each frame that it gives

SYMBOLS = "_0123456789.-xe^+?"  # `_` is no character, `^` starts an exponent, and `?` is any other character
_MODEL = "models/PP-OCRv6_rec_small.onnx"
_DIGEST = "6f327246b50388f3"  # how its SHA-256 starts: the adapter fits this very file
_INNER = ("p2o.pd_op.pool2d.1.0", "p2o.pd_op.transpose.8.0")  # its results before and after it looks along the line
_NARROWEST = 160  # pixels; it reads a line better if that is padded
_FIX = Message("install the scan extra again: pip install --force-reinstall rapidocr==3.10.0")

# The characters that stand for each symbol in a box that holds a number.
_SAME = {
    "_": " ",
    "0": "0⁰₀０",
    "1": "1¹₁１",
    "2": "2²₂２",
    "3": "3³₃３",
    "4": "4⁴₄４",
    "5": "5⁵₅５",
    "6": "6⁶₆６",
    "7": "7⁷₇７",
    "8": "8⁸₈８",
    "9": "9⁹₉９",
    ".": ".,·，。、．•∙⋅",
    "-": "-−–—⁻一－",
    "x": "xX×*✕",
    "e": "eE",
    "^": "^",
    "+": "+⁺",
}
_LOOK_ALIKE = {"0": "oOD〇", "1": "lI|Λ∧λ", "2": "zZ", "5": "sS", "6": "bG", "8": "B", "9": "gq", ".": ":;'"}
_LOOK_ALIKE_SHARE = 0.5


class Frames(NamedTuple):
    """What the network sees in each narrow slice of a line, from left to right."""

    symbols: np.ndarray  # frames by SYMBOLS: probabilities
    features: np.ndarray  # frames by 504: what those were worked out from
    characters: list[str]  # the likeliest of all characters; empty between two, and where the last one goes on

    @property
    def text(self) -> str:
        return "".join(self.characters).strip()


def _model_file() -> Path:
    """The recogniser's file, found without importing rapidocr. Raises ExamgenError if it is not installed."""
    package = find_spec("rapidocr")
    if package is None or not package.submodule_search_locations:
        raise ExamgenError(Message("the handwriting reader, rapidocr, is not installed"), fix=_FIX)
    path = Path(package.submodule_search_locations[0], _MODEL)
    if not path.is_file():
        raise ExamgenError(Message("the handwriting reader's model is missing"), where=path, fix=_FIX)
    return path


class Network:
    def __init__(self) -> None:
        path = _model_file()
        model = path.read_bytes()
        if not hashlib.sha256(model).hexdigest().startswith(_DIGEST):
            raise ExamgenError(
                Message("the handwriting reader's model is damaged, or of another version"), where=path, fix=_FIX
            )
        options = onnxruntime.SessionOptions()
        options.intra_op_num_threads = 1
        options.inter_op_num_threads = 1
        options.log_severity_level = 3
        onnxruntime.disable_telemetry_events()
        model += b"".join(map(_further_output, _INNER))
        self._session = onnxruntime.InferenceSession(model, options, ["CPUExecutionProvider"])
        listed = self._session.get_modelmeta().custom_metadata_map["character"].split("\n")
        self._characters = ["", *listed, " "]
        self._columns, self._shares = _folding(self._characters)

    def run(self, line: np.ndarray) -> Frames:
        """Read a grey line of text, HEIGHT pixels high."""
        count = line.shape[1] // _FRAME + 1
        width = max(_NARROWEST, 32 * (line.shape[1] // 32 + 2))  # few widths, since memory is planned for each
        batch = np.zeros((1, 3, HEIGHT, width), np.float32)
        batch[..., : line.shape[1]] = line / 127.5 - 1
        output, before, after = self._session.run(None, {"x": batch})
        probabilities = output[0, :count]
        symbols = probabilities[:, self._columns] @ self._shares
        symbols[:, -1] = np.maximum(1 - symbols.sum(axis=1), 0)
        best = probabilities.argmax(axis=1)
        best[1:][best[1:] == best[:-1]] = 0
        features = np.hstack([before[0, :, 0].T, after[0]])[:count]
        return Frames(symbols, features, [self._characters[index] for index in best])


def _further_output(name: str) -> bytes:
    """Bytes that, put after an ONNX file, make one of its inner results an output.

    Protocol buffers that follow each other are merged. This one is `graph { output { name } }`: fields 7, 12 and 1.
    """
    message = name.encode()
    for field in (1, 12, 7):
        message = bytes([field << 3 | 2, len(message)]) + message
    return message


def _folding(characters: list[str]) -> tuple[np.ndarray, np.ndarray]:
    """The network's columns that count for a symbol, and the share that each gives to each symbol."""
    meanings = {"": ("_", 1.0)}
    for table, share in ((_SAME, 1.0), (_LOOK_ALIKE, _LOOK_ALIKE_SHARE)):
        meanings |= {character: (symbol, share) for symbol, same in table.items() for character in same}
    columns = [index for index, character in enumerate(characters) if character in meanings]
    shares = np.zeros((len(columns), len(SYMBOLS)))
    for row, column in enumerate(columns):
        symbol, share = meanings[characters[column]]
        shares[row, SYMBOLS.index(symbol)] = share
    return np.array(columns), shares
