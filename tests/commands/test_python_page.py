"""The examples of docs/python.md, run in order."""

import re
from pathlib import Path

from tests.helpers import needs_tex, pdf_pages

PAGE = Path(__file__).parents[2] / "docs" / "python.md"


@needs_tex
def test_every_example_runs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names = {}
    for example in re.findall(r"```python\n(.*?)```", PAGE.read_text("utf-8"), re.DOTALL):
        exec(example, names)
    left_out = names["key"].query("item == 'Q1.n_mises'")["points"].iloc[0]
    assert names["graded"].totals == {"009901": 20, "009902": 20 - left_out - 1.5}
    assert re.search(r"Soru 1\..*40 puan.*Soru 2\..*60 puan", " ".join(pdf_pages(tmp_path / "homework.pdf")))
