import pytest

from tests.helpers import Exam

BAR = '[[question]]\nproblem = "castigliano-bar"\npoints = 20\n'
BAR += "givens = { P = 400, a = 250, L = 600, d = 30, E = 207, T_0 = 150 }\n"
RIVETS = '[[question]]\nproblem = "rivet-bracket"\npoints = 25\ngivens = { side = "right" }\n'
TYPED = [
    ("Q1.delta_A_formula", "P*(a^3+L^3)/(3*E*I) + P*a^2*L/(G*J)", "correct"),
    ("Q1.delta_A_formula", "δ_A = P(a³+L³)/(3EI) + Pa²L/GJ", "correct"),
    ("Q1.delta_A_formula", "P(a^3/(3EI) + L^3/(3EI) + a^2 L/(2GI))", "correct"),
    ("Q1.delta_A_formula", "P(a³+L³)/(3EI)", "slip"),
    ("Q1.delta_A_formula", "PL^3/(48EI)", "wrong"),
    ("Q1.delta_A_formula", "6.13", "wrong"),
    ("Q1.delta_A_formula", "__import__('os').system('x')", "review"),
    ("Q1.delta_A_formula", "P^9^9^9^9", "review"),
    ("Q1.delta_A_formula", "-", "blank"),
    ("Q1.phi_B_formula", "L(T0/2 + Pa)/(GJ)", "correct"),
    ("Q1.phi_B_formula", "180/pi * L(T0/2 + Pa)/(GJ)", "correct"),
    ("Q1.phi_B_formula", "L(T0 + Pa)/(GJ)", "slip"),
    ("Q1.phi_B_formula", "L(T0/2 + Pa)/G*J", "review"),
    ("Q1.phi_B_formula", "L(T0/2 + Pa)/(G Ip)", "review"),
    ("Q1.phi_B_formula", "l(t0/2 + pa)/(gj)", "correct"),
    ("Q2.critical", "b", "correct"),
    ("Q2.critical", "B perçini", "correct"),
    ("Q2.critical", "sağ uçtaki perçin", "correct"),
    ("Q2.critical", "A", "wrong"),
    ("Q2.critical", "A veya B", "review"),
    ("Q2.critical", "6", "review"),
]


@pytest.fixture(scope="module")
def details(tmp_path_factory):
    exam = Exam(tmp_path_factory.mktemp("formulas"), BAR + RIVETS, students=len(TYPED) + 2)
    sheets = {f"s{row}": {item: text} for row, (item, text, _) in enumerate(TYPED, 3)}
    # 400 · 600³ / (3 · 207000 · 39761) = 3.499 mm, and the bending part alone is 3.752 mm
    sheets["s1"] = {"Q1.delta_A": "3.499", "Q1.delta_A_formula": "PL^3/(3EI)"}
    sheets["s2"] = {
        "Q1.delta_b": "3.752",
        "Q1.delta_A": "3.752",
        "Q1.delta_A_formula": "P(a³+L³)/(3EI)",
        "Q1.phi_B": "1",
    }
    exam.grade(sheets)
    return exam.details()


@pytest.mark.parametrize(("row", "case"), list(enumerate(TYPED, 3)), ids=[text for _, text, _ in TYPED])
def test_status(details, row, case):
    assert details[f"s{row}"][case[0]]["status"] == case[2]


def test_a_number_follows_from_the_students_own_formula(details):
    assert [details["s1"][item]["status"] for item in ("Q1.delta_A", "Q1.delta_A_formula")] == [
        "follow_through",
        "wrong",
    ]


def test_a_slip_in_number_and_formula_is_charged_once(details):
    assert [details["s2"][item]["status"] for item in ("Q1.delta_A", "Q1.delta_A_formula")] == [
        "slip",
        "follow_through",
    ]
