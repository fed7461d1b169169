"""The instructor's formula sheet, as the last pages of a paper."""

from collections.abc import Mapping
from pathlib import Path

from examgen.render import pictures
from examgen.render.compose.figures import placed
from examgen.render.compose.languages import Languages
from examgen.render.document import Section, block


class FormulaSheet:
    def __init__(self, files: Mapping[str, Path], languages: Languages) -> None:
        """A paper in two languages gets the sheet of each, if they differ."""
        paths = dict.fromkeys(files[wording.language] for wording in languages.wordings if wording.language in files)
        pages = [page for path in paths for page in pictures.sheet(path)]
        heading = block("Heading", languages.say("paper.formula_sheet"))
        self.sections = [Section([block("NewPage"), heading, placed(page)]) for page in pages]
        self.files = {page.name: page.pdf for page in pages}
