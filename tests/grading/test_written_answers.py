"""Cells with remarks, from the answers file to the mark and its reason."""

import pytest

from tests.helpers import FIXED, MODEL, TEXTS, Exam, write_problem

BAR = '[[question]]\nproblem = "castigliano-bar"\npoints = 20\n'
RIVETS = '[[question]]\nproblem = "rivet-bracket"\npoints = 25\ngivens = { side = "right" }\n'
# The lever's M is 400 N·m in size, sigma is 100 MPa, n is 3, and here sigma_t is 20 − 100 = −80 MPa.
SIGNED = MODEL.replace("sigma + s_0)", 's_0 - sigma, sign="signed")').replace("S / sigma_t", "S / sigma")
SIGNED += 'problem.ask_formula("f", sigma_t, [s_0, sigma])\n'
DEFLECTION = "P(a³+L³)/(3EI) + Pa²L/GJ"

# An item, a cell, its status, and words of its reason.
CELLS = [
    ("Q1.M", "400 Nm (saat yönü)", "correct", ""),
    ("Q1.M", "-0,4 kNm = -400 Nm ↺", "correct", ""),
    ("Q1.M", "40,8 kg·m", "correct", ""),
    ("Q1.M", "40 kg·m", "review", "g = 10"),
    ("Q1.M", "200x2", "review", "without its result"),
    ("Q1.M", "400 Nm = 4 kNm", "review", "does not agree"),
    ("Q1.M", "400 değil", "review", "negation"),
    ("Q1.M", "400?", "review", "uncertain"),
    ("Q1.M", "400 Nm zürafa", "review", "not understood"),
    ("Q1.sigma", "100 MPa (çekme) < 300 MPa, emniyetlidir", "correct", ""),
    ("Q1.sigma", "150 MPa < 300 MPa", "wrong", ""),
    ("Q1.sigma", "300 > 100", "review", "if 100 is the answer"),
    ("Q1.sigma", "100 MPa (basma)", "review", "sign of this answer counts"),
    ("Q1.sigma_t", "80 MPa (basma)", "correct", ""),
    ("Q1.sigma_t", "-80 MPa compression", "correct", ""),
    ("Q1.sigma_t", "80 MPa (çekme)", "slip", "sign is wrong"),
    ("Q1.sigma_t", "80 ↓", "review", "sign of this answer counts"),
    ("Q1.n", "3 > 1 güvenli", "correct", ""),
    ("Q1.n", "3,02 → 4", "review", "3.02 would score more"),
    ("Q1.plates", "2,9 → 3'tür", "correct", ""),
    ("Q1.f", "s_0 - sigma olur", "correct", ""),
    ("Q1.f", "s_0 - sigma (basma)", "review", "sign of this answer counts"),
    *[
        ("Q2.delta_A_formula", text.replace("…", DEFLECTION), status, reason)
        for text, status, reason in (
            ("… (aşağı)", "correct", ""),
            ("… ↓", "correct", ""),
            ("=> δ_A = … olarak bulunur.", "correct", ""),
            ("Cevap: …'dir", "correct", ""),
            ("The deflection is …, downward", "correct", ""),
            ("δ_A = ∂U/∂P = …", "correct", ""),
            ("δ_A = δ_b + δ_t = …", "correct", ""),
            ("Pa³/3EI + PL³/3EI + Pa²L/GJ = …", "correct", ""),
            ("δ = … = 6,13 mm", "correct", ""),
            ("PL³/48EI olur", "wrong", ""),
            ("PL³/48EI = …", "review", "does not agree"),
            ("… = PL³/48EI", "review", "does not agree"),
            ("… değil", "review", "negation"),
            ("yanlış = …", "review", "negation"),
            ("…?", "review", "uncertain"),
            ("… veya PL³/3EI", "review", "More than one"),
            ("…, J = πd^4/32", "review", "More than one"),
            ("… where J = 2I", "review", "not understood"),
            ("… (J = 2I)", "review", "could not be read"),
            ("δ_b + δ_t = … = 6,13", "review", "could not be read"),
        )
    ],
    ("Q3.critical", "B perçini kritiktir", "correct", ""),
    ("Q3.critical", "B: sağ uçtaki perçin", "correct", ""),
    ("Q3.critical", "Rivet A is critical", "wrong", ""),
    ("Q3.critical", "B kritik değildir", "review", "negation"),
]


@pytest.fixture(scope="module")
def details(tmp_path_factory):
    exam = Exam(tmp_path_factory.mktemp("remarks"), FIXED + BAR + RIVETS, 'language = "en"', students=len(CELLS))
    write_problem(exam.root, SIGNED, TEXTS.replace("[steps]", 'f = "Its formula"\n[steps]'))
    exam.grade({f"s{row}": {item: text} for row, (item, text, *_) in enumerate(CELLS, 1)})
    return exam.details()


@pytest.mark.parametrize(("row", "case"), list(enumerate(CELLS, 1)), ids=[case[1] for case in CELLS])
def test_status_and_reason(details, row, case):
    item, _, status, reason = case
    assert details[f"s{row}"][item]["status"] == status
    assert reason in details[f"s{row}"][item]["note"]
