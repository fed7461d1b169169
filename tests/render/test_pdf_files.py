"""Cutting and joining PDFs, and the short cuts that pdflatex takes."""

import pikepdf
import pytest

from examgen import ExamgenError
from examgen.render.compile.join import join
from tests.helpers import FIXED, needs_tex


def drawn(path):
    with pikepdf.open(path) as pdf:
        return [page.Contents.read_bytes() if "/Contents" in page else b"" for page in pdf.pages]


def write_pdf(path, text, **options):
    """One page, with a picture that has a mask."""
    pdf = pikepdf.new()
    page = pdf.add_blank_page()
    page.Contents = pdf.make_stream(text)
    picture = pdf.make_stream(b"picture", Subtype=pikepdf.Name.Image, SMask=pdf.make_stream(b"mask"))
    page.Resources = pikepdf.Dictionary(XObject=pikepdf.Dictionary(Logo=picture))
    pdf.save(path, compress_streams=False, **options)
    return path


def test_papers_saved_by_other_programs_are_joined(tmp_path):
    forms = [{}, {"object_stream_mode": pikepdf.ObjectStreamMode.generate}, {"linearize": True}, {"qdf": True}]
    texts = [b"%% %d 0 R endobj >> stream\n" % number for number in range(len(forms))]
    papers = [write_pdf(tmp_path / f"{index}.pdf", texts[index], **form) for index, form in enumerate(forms)]
    join(papers, tmp_path / "all.pdf", two_sided=True)
    assert drawn(tmp_path / "all.pdf") == [page for text in texts for page in (text, b"")]


def test_a_logo_is_stored_once(tmp_path):
    join([write_pdf(tmp_path / f"{name}.pdf", name.encode()) for name in "ab"], tmp_path / "all.pdf", two_sided=False)
    assert (tmp_path / "all.pdf").read_bytes().count(b"picture") == 1


def test_a_damaged_paper_is_named(tmp_path):
    (tmp_path / "a.pdf").write_bytes(b"%PDF-1.7\nxref\n0 1\n0000000000 65535 f \ntrailer<<>>\nstartxref\n9\n%%EOF")
    with pytest.raises(ExamgenError, match=r"a\.pdf.*damaged"):
        join([tmp_path / "a.pdf"], tmp_path / "all.pdf", two_sided=True)


@needs_tex
def test_pdflatex_prints_the_same_without_its_short_cuts(exam):
    exam.write(FIXED, "language = 'tr'\nanswer_page = true\nlayouts = ['.']")
    exam.enrol(1)
    exam.build(engine="latex")
    paths = [exam.out / "papers" / "s1.pdf", exam.out / "keys" / "s1.pdf", exam.out / "marking-key.pdf"]
    quick = [drawn(path) for path in paths]
    (exam.root / "layout.tex").write_text(r"\pdfobjcompresslevel=2 \AtBeginDocument{\pdfpagesattr{/Rotate 90}}")
    exam.build(engine="latex", rebuild=True)
    assert [drawn(path) for path in paths] == quick
    with pikepdf.open(paths[0]) as paper:
        assert paper.pages[0].Rotate == 90
