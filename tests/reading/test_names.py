import pytest

from examgen.reading.names import Likeness, NameIndex, likeness

ROSTER = {"1": "Ayşe Nur Örnek", "2": "İpek Taslak", "3": "Ali Kaya", "4": "Ali Kara"}


@pytest.mark.parametrize(
    "typed",
    ["AYSE ORNEK", "Örnek, Ayşe", "A. N. Örnek", "ayşe ö.", "Ayşenur Örnek", "Ayşe Örenk", "Nur", "Ayşe Nur Evli"],
)
def test_a_name_is_known_however_it_is_written(typed):
    how = likeness(typed, ROSTER["1"])
    assert how is not Likeness.NONE
    assert NameIndex(ROSTER).closer_than(typed, how) == []


@pytest.mark.parametrize(
    ("typed", "own", "others"),
    [
        ("taslak ipek", "1", ["2"]),
        ("İ. Taslak", "1", ["2"]),
        ("İpek Taslk", "1", ["2"]),
        ("Ali Kara", "3", ["4"]),
        ("Ayşe Deneme", "2", []),
    ],
)
def test_another_students_name_is_told_from_a_typo(typed, own, others):
    assert NameIndex(ROSTER).closer_than(typed, likeness(typed, ROSTER[own])) == others


def test_one_shared_word_of_two_is_no_likeness():
    assert likeness("Ayşe Deneme", "Ayşe Örnek") is Likeness.NONE
    assert likeness("Sample 12", "Sample 21") is Likeness.NONE
