"""Where the bundled problems and templates are."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
_ROOT = _PACKAGE if (_PACKAGE / "problem_bank").is_dir() else _PACKAGE.parent  # a wheel, or a checkout

BANK = _ROOT / "problem_bank"
TEMPLATES = _ROOT / "templates"
EXAMPLES = TEMPLATES / "examples"
STYLE_FILES = ("layout.tex", "layout.typ", "wording/tr.toml", "wording/en.toml")  # what a layouts folder may hold
