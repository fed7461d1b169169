"""Choices as students write them. The cells are model-written; those in one string are split at `|`."""

import pytest

from examgen.reading.values.choices import ChoiceReader

RIVETS = ChoiceReader(
    ["A", "B", "C"],
    {
        "A": ["sol uçtaki perçin", "the left end rivet"],
        "B": ["sağ uçtaki perçin", "the right end rivet"],
        "C": ["hepsi eşit yüklenir", "all carry the same force"],
    },
    ["Kritik perçin", "Critical rivet"],
)
PIPES = ChoiceReader(["AB", "BC"], {}, ["Önce burkulan boru", "The pipe that buckles first"])
VERDICT = ChoiceReader(["yes", "no"], {"yes": ["emniyetli", "safe"], "no": ["emniyetli değil", "not safe"]}, [])
BEARINGS = ChoiceReader(["6205", "6206", "M12x1.5"], {}, [])

READ = [
    (
        RIVETS,
        0,
        "A|a|(A)|A.|A perçini|a perçini|A perçini kritiktir|A'dır|A’DIR|Adır|kritik perçin A'dır|Cevap: A|=> A",
    ),
    (RIVETS, 0, "A: sol uçtaki perçin|A: the left end rivet|A: sol uçtaki perçin / the left end rivet|A (sol)|A ✓"),
    (RIVETS, 0, "Rivet A is critical|The critical rivet is A.|A is the most loaded rivet|a is critical|A (18,04 kN)"),
    (
        RIVETS,
        0,
        "sol uçtaki perçindir|SOL UÇTAKİ PERÇİN (A)|A şıkkı|en çok zorlanan perçin A olur|A noktasındaki perçin",
    ),
    (
        RIVETS,
        1,
        "B'dir|b'dir|B is a critical rivet|rivet b|B'deki perçin|B - sağ uçtaki|kritik olan B|B) sağ uçtaki perçin",
    ),
    (RIVETS, 2, "C: hepsi eşit yüklenir|all carry the same force|C, hepsi eşit"),
    (
        PIPES,
        0,
        "AB|BA|ab|pipe AB|AB borusu|AB borusu önce burkulur|AB buckles first|önce burkulan boru AB'dir|AB governs",
    ),
    (VERDICT, 0, "yes|Emniyetlidir.|yes, it is safe"),
    (VERDICT, 1, "no|emniyetli değildir|No, not safe|it is not safe"),
    (BEARINGS, 0, "6205|6205 rulmanı seçilir|bearing 6205|6205'tir"),
    (BEARINGS, 2, "M12x1.5|m12x1.5 cıvata"),
]
UNREAD = [
    (RIVETS, "negation", "A kritik değildir|A değil|not A|A isn't critical|A olamaz|A hariç|≠ A|A değil B|A ✗"),
    (RIVETS, "hedge", "A?|belki A|A mı|A olabilir|probably A|I think A"),
    (RIVETS, "several", "A veya B|A or B|A, B|A ve B|a/b|A: sağ uçtaki perçin|A veya diğeri"),
    (RIVETS, "words", "A emniyetlidir|A is safe|A en az yüklenen|A'dan sonraki|A (sağ)|opposite of A|A < 5|A 2|non-A"),
    (RIVETS, "option", "D|6|ortadaki perçin|a rivet"),
    (PIPES, "words", "AB burkulmaz|AB buckles last"),
    (VERDICT, "several", "yes, not safe"),
    (BEARINGS, "option", "62050|6205.5"),
]


def cases(table):
    return [pytest.param(reader, result, text, id=text) for reader, result, texts in table for text in texts.split("|")]


@pytest.mark.parametrize(("reader", "index", "text"), cases(READ))
def test_the_option_is_read(reader, index, text):
    assert reader.read(text)[:2] == ("number", index)


@pytest.mark.parametrize(("reader", "cause", "text"), cases(UNREAD))
def test_review_has_the_true_reason(reader, cause, text):
    assert reader.read(text)[::3] == ("review", cause)


def test_letter_case_tells_options_apart_where_only_it_can():
    reader = ChoiceReader(["d", "D"], {}, [])
    assert [reader.read(text).value for text in ("d", "D")] == [0, 1]
    assert reader.read("d kesiti").kind == "review"
