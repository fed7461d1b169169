from pathlib import Path

import examgen


def test_the_engine_names_no_problem():
    source = "".join(path.read_text("utf-8") for path in Path(examgen.__file__).parent.rglob("*.py"))
    assert [name for name in examgen.list_problems() if name in source] == []
