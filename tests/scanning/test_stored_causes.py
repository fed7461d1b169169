"""Why a file or a page was not read can still be translated in a later run."""

from examgen.messages import translated
from examgen.scanning import intake
from examgen.scanning.page_reader import Form, PageReader, Task
from examgen.scanning.store import Index, Store
from examgen.storage.folder import opened


def test_a_refusal_and_a_damaged_page_are_stored_with_their_turkish(tmp_path):
    empty = tmp_path / "empty.pdf"
    empty.touch()
    out = tmp_path / "out"
    with opened(out, print) as folder:
        Store(folder).stage_index(Index("exam", intake.find_files([empty], out)))
        Store(folder).save(PageReader(Form("exam", [], {}, {}, [], {}))(Task(empty, 1, "p1")))
    with opened(out, print) as folder:
        refusal = Store(folder).read_index("exam").files[0].refusal
        cause = Store(folder).page("p1").cause
    assert refusal == "the file is empty; copy it from the copier or the phone again"
    assert translated(refusal, "tr") == "dosya boş; dosyayı tarama cihazından ya da telefondan yeniden kopyalayınız"
    assert translated(cause, "tr") == "dosya boş"
