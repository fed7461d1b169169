"""The text recogniser in the rapidocr wheel (PP-OCRv6 small), run directly so that nothing is ever downloaded."""

from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

import numpy as np
import onnxruntime

from examgen.errors import ExamgenError

HEIGHT = 48  # pixels of the line of text that it takes
FRAME = 8  # pixels of that line for each frame that it gives

SYMBOLS = "_0123456789.-xe^+"  # the columns of `Frames.symbols`; the first stands for no character
_MODEL = "models/PP-OCRv6_rec_small.onnx"
_FIX = "install the scan extra again: pip install --force-reinstall 'rapidocr>=3.10,<3.11'"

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
_LOOK_ALIKE = {"0": "oOD〇", "1": "lI|/Λ∧λ", "2": "zZ", "5": "sS", "6": "bG", "8": "B", "9": "gq", ".": ":;'"}
_LOOK_ALIKE_SHARE = 0.5


class Frames(NamedTuple):
    """What the network sees in each narrow slice of a line, from left to right."""

    symbols: np.ndarray  # frames by SYMBOLS; what a row lacks of 1 belongs to other characters
    characters: list[str]  # the likeliest of all characters; empty between two, and where the last one goes on

    @property
    def text(self) -> str:
        return "".join(self.characters).strip()


def model_file() -> Path:
    """The recogniser's file, found without importing rapidocr. Raises ExamgenError if it is not installed."""
    package = find_spec("rapidocr")
    if package is None or not package.submodule_search_locations:
        raise ExamgenError("the handwriting reader, rapidocr, is not installed", fix=_FIX)
    path = Path(package.submodule_search_locations[0], _MODEL)
    if not path.is_file():
        raise ExamgenError("the handwriting reader's model is missing", where=path, fix=_FIX)
    return path


class Network:
    def __init__(self) -> None:
        path = model_file()
        options = onnxruntime.SessionOptions()
        options.intra_op_num_threads = 1
        options.inter_op_num_threads = 1
        options.log_severity_level = 3
        onnxruntime.disable_telemetry_events()
        try:
            self._session = onnxruntime.InferenceSession(path.read_bytes(), options, ["CPUExecutionProvider"])
        except Exception as error:  # onnxruntime's errors share no other base
            raise ExamgenError("the handwriting reader's model is damaged", where=path, fix=_FIX) from error
        listed = self._session.get_modelmeta().custom_metadata_map["character"].split("\n")
        self._characters = ["", *listed, " "]
        self._columns, self._shares = _folding(self._characters)

    def run(self, line: np.ndarray, width: int) -> Frames:
        """Read a grey line of text, HEIGHT pixels high, padded to at least `width`."""
        width = max(width, -(-line.shape[1] // (4 * FRAME)) * 4 * FRAME)
        batch = np.zeros((1, 3, HEIGHT, width), np.float32)
        batch[..., : line.shape[1]] = line / 127.5 - 1
        probabilities = self._session.run(None, {"x": batch})[0][0]
        best = probabilities.argmax(axis=1)
        best[1:][best[1:] == best[:-1]] = 0
        return Frames(probabilities[:, self._columns] @ self._shares, [self._characters[index] for index in best])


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
