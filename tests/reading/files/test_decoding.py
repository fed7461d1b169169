import unicodedata

import pytest

from examgen.errors import ExamgenError
from examgen.reading import limits
from examgen.reading.files.decoding import read_text
from examgen.reading.text import fold

TEXT = 'title = "Dönem Sonu Sınavı"\ninstructor = "İlker Çağlar Şahin"\n'


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1254", "cp857", "mac_turkish"]
)
def test_every_way_of_saving_gives_the_same_text(save, warned, encoding, line_end):
    assert read_text(save(TEXT.replace("\n", line_end), encoding), warned.append) == TEXT
    assert not warned


def test_decomposed_letters_are_joined(save, warned):
    assert read_text(save(unicodedata.normalize("NFD", TEXT)), warned.append) == TEXT


@pytest.mark.parametrize(
    ("data", "text"),
    [
        (TEXT.encode() + TEXT.encode("cp1254"), TEXT * 2),
        ("Öğrenci Şule".encode().decode("latin-1").encode(), "Öğrenci Şule"),
        ("Öğrenci Işık".encode().decode("cp1254").encode(), "Öğrenci Işık"),
        ("José Muñoz".encode("cp1252"), "José Muñoz"),
    ],
)
def test_a_doubtful_encoding_is_read_with_a_warning(save, warned, data, text):
    assert read_text(save(data), warned.append) == text
    assert len(warned) == 1


def test_what_cannot_be_read_is_refused(save, tmp_path, monkeypatch):
    with pytest.raises(ExamgenError, match="no such file"):
        read_text(tmp_path / "absent.toml", print)
    with pytest.raises(ExamgenError, match="folder"):
        read_text(tmp_path, print)
    with pytest.raises(ExamgenError, match="not text"):
        read_text(save(b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR"), print)
    monkeypatch.setattr(limits, "FILE_BYTES", 10)
    with pytest.raises(ExamgenError, match="limit"):
        read_text(save(TEXT), print)


def test_fold():
    assert fold(" ÖĞRENCİ\xa0 NO ") == fold("öğrenci no") == "ogrenci no"
    assert fold("IŞIK") == fold("ışık") == "isik"
