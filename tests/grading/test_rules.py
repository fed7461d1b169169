"""Each rule of docs/grading.md, on a problem worked by hand. Each has a test here that fails without it."""

import re
from functools import partial

import pytest

from examgen.exams import record
from examgen.exams.marking_rules import FORMAT_1, WithoutFooting
from examgen.grading.misreadings import misreadings
from examgen.grading.verdicts import Misreading
from tests.grading.in_memory import marked_sheet
from tests.helpers import Exam, write_problem

C, F, S, W, B, R = "correct", "follow_through", "slip", "wrong", "blank", "review"
OLD = vars(FORMAT_1)

# M = 400 N·m, W = 4000 mm³, sigma = 100 MPa, tau = 37.5 MPa, sigma_t = 120 MPa, n = 2.5, plates = 3,
# cap = 160.97 kN, preload = 120.7 kN, spare = 40.24 kN, stress = 173.1 MPa (with d = 20 mm), and "bending" governs.
MODEL = """\
from examgen.authoring import *

problem = Problem("lever")
F = problem.given("F", "kN", source=2)
L = problem.given("L", "mm", source=200)
b = problem.given("b", "mm", source=10)
T = problem.given("T", "N·m", source=300)
s_0 = problem.given("s_0", "MPa", source=20)
S = problem.given("S", "MPa", source=300)
Q = problem.given("Q", "kN", source=53.658)
size = problem.option("size", ["small", "large"], source="small")
M = problem.ask("M", "N·m", F * L, sign="magnitude")
W = problem.step("W", "mm³", 4 * b**3)
sigma = problem.ask("sigma", "MPa", M / W)
tau = problem.ask("tau", "MPa", T / (2 * W))
problem.ask_formula("tau_formula", tau, [T, W])
sigma_t = problem.ask("sigma_t", "MPa", sigma + s_0)
n = problem.ask("n", "", S / sigma_t)
plates = problem.ask("plates", "", ceil(n), integer=True)
cap = problem.step("cap", "kN", 3 * Q)
preload = problem.ask("preload", "kN", 0.75 * cap)
spare = problem.ask("spare", "kN", cap - preload)
d = problem.step("d", "mm", where(size.is_("small"), 20 * mm, 24 * mm))
limit = problem.step("limit", "MPa", 0.8655 * s_0 * 10)
governs = problem.ask_choice("governs", {"bending": sigma_t < limit, "other": sigma_t >= limit})
stress = problem.ask("stress", "MPa", limit * d / (20 * mm))
rim = problem.ask("rim", "mm", 3.3 * d)
problem.method("rim-by-table", {rim: 3.4 * d})
problem.method("tau-from-sigma", {tau: sigma * T / (2 * F * L)})
problem.slip("half-modulus", {W: W / 2}, credit=0.25)
problem.slip("prestress-subtracted", {sigma_t: sigma - s_0}, credit=0.25)
problem.slip("four-fifths", {sigma_t: 0.807 * sigma}, credit=0.5)
problem.slip("cap-near", {cap: 1.015 * cap})
"""
STEPS = re.findall(r"^(\w+) = problem\.(?:ask|step)", MODEL, re.MULTILINE)
ANSWERS = re.findall(r'problem\.ask\w*\("(\w+)"', MODEL)
SLIPS = re.findall(r'problem\.(?:slip|method)\("([\w-]+)"', MODEL)
STATEMENT = "{{F}} {{L}} {{b}} {{T}} {{s_0}} {{S}} {{Q}} {{size}} {{d}}"
TEXTS = f'title = "Lever"\nstatement = "{STATEMENT}"\n' + "".join(
    f"[{table}]\n" + "".join(f'{name} = "Text."\n' for name in names)
    for table, names in (("answers", ANSWERS), ("steps", STEPS), ("slips", SLIPS))
)


def built(folder, model=MODEL, question=""):
    exam = Exam(folder, '[[question]]\nproblem = "lever"\npoints = 12\n' + question, students=1)
    write_problem(folder, model, TEXTS)
    exam.build()
    return partial(marked_sheet, record.read(exam.out))


def with_prestress(times):
    """sigma_t is sigma plus so many times 20 MPa, and has a sign."""
    return MODEL.replace("sigma + s_0)", f"sigma + {times} * s_0, sign='signed')").replace("S / sigma_t", "S / sigma")


@pytest.fixture(scope="module")
def marks(tmp_path_factory):
    return built(tmp_path_factory.mktemp("rules"))


@pytest.fixture(scope="module")
def statuses(marks):
    return lambda answers, *more, **options: [mark.status for mark in marks(answers, *more, **options).values()]


def test_the_key_and_a_valid_method(marks):
    assert marks({"rim": 66})["rim"][:2] == marks({"rim": 68})["rim"][:2] == (C, 1)
    assert marks({"rim": 67})["rim"].status == W


def test_earlier_answers_are_carried(statuses):
    assert statuses({"M": 523, "sigma": 130.8, "sigma_t": 150.8}) == [W, F, F]
    assert statuses({"preload": 100.3, "spare": 60.67}) == [W, F]
    assert statuses({"M": 400, "sigma": 100.5, "sigma_t": 121.5}, follow_through=0) == [C, C, F]


def test_the_students_values_and_the_keys_may_be_mixed(tmp_path):
    marks = built(tmp_path, MODEL.replace("sigma + s_0)", "sigma + tau)"))
    assert marks({"sigma": 131, "tau": 61.3, "sigma_t": 168.5})["sigma_t"].note.carried == ("sigma",)


def test_a_carried_value_may_be_kept_unrounded(tmp_path):
    marks = built(tmp_path, with_prestress(-6.5))
    assert marks({"M": 523, "sigma": 131, "sigma_t": 0.75}, OLD)["sigma_t"].status == F  # 130.75 − 130


def test_a_blank_is_recomputed(statuses):
    assert statuses({"M": 523, "sigma": "", "sigma_t": 150.8}) == [W, B, F]


def test_a_blank_is_recomputed_by_a_valid_method_too(tmp_path):
    marks = built(tmp_path, MODEL.replace("sigma + s_0)", "tau + 82.5 * MPa)"))
    assert marks({"sigma": 131, "tau": "", "sigma_t": 131.6})["sigma_t"].note.carried == ("sigma",)


def test_rounding_a_right_answer_earns_all_whatever_the_share(marks):
    assert marks({"preload": 120.1, "spare": 40.87}, follow_through=0.5)["spare"].share == 1


def test_a_wrong_value_stands_for_all_that_rounds_to_it(statuses):
    assert statuses({"preload": 150, "spare": 10.57}, OLD) == [W, F]  # 160.97 − 150.4
    assert statuses({"preload": 150, "spare": 10.17}, OLD) == [W, W]


def test_its_rounding_explains_a_tenth_at_most(statuses):
    assert statuses({"preload": 159, "spare": 1.8}, OLD) == [W, F]  # 1.974 less 9%
    assert statuses({"preload": 159, "spare": 1.6}, OLD) == [W, W]  # although 160.97 − 159.37


@pytest.mark.parametrize("not_carried", [(0, 20), (-5, 15)])
def test_zero_and_impossible_signs_are_not_carried(statuses, not_carried):
    assert statuses(dict(zip(("sigma", "sigma_t"), not_carried, strict=True))) == [W, W]


def test_a_zero_is_right_or_nothing(statuses):
    assert statuses({"M": 400, "preload": 160.974, "spare": 0}, OLD) == [C, W, W]


def test_one_number_in_many_boxes_earns_nothing_and_is_not_carried(statuses):
    assert statuses({"sigma_t": 17.3, "n": 17.3}, OLD) == [W, W]  # although 300 / 17.3 = 17.34
    assert statuses({"M": 7, "sigma": 7, "tau": 7, "sigma_t": 27}, OLD) == [W, W, W, W]


def test_a_far_off_value_is_carried_unless_it_drops_a_term(marks, statuses):
    assert statuses({"M": 4.13, "sigma": 1.033}) == [W, F]
    assert marks({"sigma": 0.00713, "sigma_t": 20.01})["sigma_t"][:2] == (W, 0)
    assert marks({"sigma": 0.00713, "sigma_t": 20.01})["sigma_t"].note.key == "trivial"
    assert statuses({"sigma": 100_000, "sigma_t": 100_020}) == [S, F]
    assert marks({"sigma": 1e8, "sigma_t": 100_000_020})["sigma_t"].note.key == "trivial"


def test_an_absurd_value_is_not_carried(statuses):
    assert statuses({"M": 4.13e10, "sigma": 1.033e10}) == [W, W]


def test_a_hidden_error_is_inferred_from_the_first_answer_that_it_spoils(marks):
    found = marks({"preload": 135, "spare": 45}, OLD)  # cap = 180
    assert (found["preload"].status, found["spare"].status, found["spare"].note.step) == (W, F, "cap")


def test_only_the_first_answer_can_point_to_a_hidden_error(tmp_path):
    marks = built(tmp_path, MODEL.replace("limit * d / (20 * mm)", "M / W + limit"))
    assert marks({"sigma": 100, "tau": 48.75, "stress": 303.1}, OLD)["stress"].status == W
    assert marks({"sigma": "", "tau": 48.75, "stress": 303.1}, OLD)["stress"].status == F


def test_a_printed_step_is_never_blamed(marks):
    for switches in (OLD, {}):
        found = marks({"stress": 197.5, "rim": 75.31}, switches)["rim"]  # d = 22.82
        assert (found.status, found.note.key, found.note.step) == (F, "same_error", "")


def test_a_number_follows_from_the_students_own_formula(statuses):
    assert statuses({"tau": 25, "tau_formula": "T/(3*W)"}) == [F, W]


def test_a_slip_is_named_and_charged_once(marks):
    found = marks({"sigma": 200, "tau": 75}, OLD)
    assert (found["sigma"][:2], found["sigma"].note.slip) == ((S, 0.25), "half-modulus")
    assert (found["tau"][:2], found["tau"].note.key) == ((F, 1), "carried")
    assert [mark[:2] for mark in marks({"tau": 75, "tau_formula": "T/W"}).values()] == [(S, 0.25), (F, 1)]


def test_a_paid_slip_may_be_repeated(tmp_path):
    marks = built(tmp_path, MODEL.replace("limit * d / (20 * mm)", "M / W + limit"))
    assert marks({"sigma": 200, "stress": 373.1})["stress"].note.key == "same_slip"


def test_a_slip_is_looked_for_only_where_it_would_first_show(statuses):
    assert statuses({"sigma": "", "sigma_t": 220}) == [B, S]
    assert statuses({"sigma": 131, "sigma_t": 220}, OLD) == [W, W]


def test_an_earlier_answer_rules_a_slip_out(statuses):
    assert statuses({"sigma": 100, "tau": 75}) == [C, W]


def test_the_likeliest_slip_is_named_and_the_best_credit_given(marks):
    for switches in (OLD, {}):
        found = marks({"sigma_t": 80.1}, switches)["sigma_t"]  # 80 by one slip, 80.7 by the other
        assert found.share == 0.5
        assert found.note.slip == "prestress-subtracted"
    assert marks({"sigma_t": 80.6})["sigma_t"].note.slip == "four-fifths"


def test_a_slip_near_the_key_is_not_reported_but_counts_as_paid(marks):
    found = marks({"preload": 122.5, "spare": 40.85}, OLD)
    assert (found["preload"].status, found["spare"].note.key) == (W, "same_slip")


def test_a_wrong_choice_earns_no_slip_credit(marks):
    assert marks({"governs": "other"})["governs"][:2] == (W, 0)  # although half the modulus would lead to it


def test_a_choice_is_excused_by_a_slip_that_shows_after_it(tmp_path):
    marks = built(tmp_path, MODEL.replace("limit * d / (20 * mm)", "M / W + limit"))
    assert [mark.status for mark in marks({"governs": "other", "stress": 373.1}, OLD).values()] == [F, S]


def test_a_wrong_factor_is_charged_once(marks):
    found = marks({"M": 400_000, "rim": 66_000, "stress": -173.1})
    assert [mark[:2] for mark in found.values()] == [(S, 0.5), (F, 1), (S, 0.5)]


@pytest.mark.parametrize("switches", [OLD, {}])
def test_no_factor_is_seen_where_the_key_is_zero(tmp_path, switches):
    marks = built(tmp_path, with_prestress(-5), 'tolerances = { sigma_t = "0.5 MPa" }')
    assert [marks({"sigma_t": value}, switches)["sigma_t"].share for value in (0.4, 120, 98765)] == [1, 0, 0]


def test_the_better_of_two_readings_goes_to_review(statuses):
    assert statuses({"M": "400.000 Nmm"}) == [R]


def test_rounding_every_step_to_three_figures_costs_nothing(marks):
    rounded = {"preload": 120, "spare": 40}  # cap is cut off at 160
    assert marks({"preload": 121, "spare": 41}, {})["spare"].status == W
    assert marks({"preload": 121, "spare": 39}, {})["spare"][:2] == (F, 1)  # cap cut off, preload rounded
    assert marks({"preload": 121, "spare": 39}, {"rounded_steps": False})["spare"].status == W
    assert [mark.share for mark in marks(rounded).values()] == [1, 1]


def test_too_few_figures_earn_half_and_one_figure_nothing(marks):
    assert marks({"stress": 170})["stress"][:2] == (S, 0.5)
    assert marks({"M": 535, "sigma": 133.8, "sigma_t": 153.8, "n": 2.0})["n"][:2] == (S, 0.5)
    assert [marks({"stress": value})["stress"].share for value in (180, 200, 171)] == [0, 0, 0]
    assert marks({"stress": 170}, {"few_figures": False})["stress"].status == W


MISREAD_B = {"M": 400, "sigma": 57.87, "tau": 21.7, "sigma_t": 77.87}  # b = 12
MISREAD_S_0 = {"sigma": 100, "sigma_t": 170, "stress": 605.9}  # s_0 = 70


def test_a_misread_given_is_one_mistake_and_is_named(marks):
    found = marks(MISREAD_S_0)
    assert [mark.status for mark in found.values()] == [C, W, F]
    assert (found["sigma_t"].note.step, found["sigma_t"].note.detail) == ("s_0", Misreading(70, 20))
    assert marks(MISREAD_B)["sigma"].note.detail == pytest.approx(Misreading(12, 10))
    assert marks(MISREAD_S_0, {"misread_given": False, "shared_error": False})["stress"].status == W


def test_any_short_value_of_a_given_is_named(marks):
    assert marks({"sigma": 100, "sigma_t": 137, "stress": 320.2})["sigma_t"].note.detail == Misreading(37, 20)


def test_a_misread_option_is_named(marks):
    assert marks({"stress": 207.7, "rim": 79.2})["stress"].note.detail == Misreading("large", "small")


def test_a_misread_given_is_not_taken_for_a_slip(marks):
    found = marks({"sigma": 100, "sigma_t": 80, "stress": 173.1})["sigma_t"]
    assert found.status == S
    found = marks({"M": 400, "sigma": 100, "sigma_t": 120_000, "stress": 173.1})["sigma_t"]
    assert found.status == S
    found = marks({"sigma": 100, "sigma_t": 220, "stress": 1039})  # s_0 = 120, and not half the modulus
    assert (found["sigma_t"].note.key, found["stress"].status) == ("misread", F)
    found = marks({"sigma": "", "sigma_t": 220, "stress": 1039})
    assert (found["sigma_t"][:2], found["sigma_t"].note.key) == ((W, 0), "misread")


def test_a_right_answer_rules_a_misread_given_out(tmp_path):
    marks = built(tmp_path, MODEL.replace("3.3 * d", "3.3 * d * s_0 / (20 * MPa)"))
    assert marks(MISREAD_S_0 | {"rim": 66})["stress"].status == W


def test_a_cause_leaves_one_error_over_at_most(statuses):
    assert statuses(MISREAD_S_0 | {"preload": 91.7}) == [C, W, F, W]
    assert statuses(MISREAD_S_0 | {"preload": 91.7, "tau": 51.3}, {"without_footing": WithoutFooting.GIVE})[2] == W


def test_a_range_of_a_formula_does_not_hide_a_misread_given(tmp_path):
    limited = "from examgen.algebra.functions import within\n" + MODEL
    marks = built(tmp_path, limited.replace("0.8655 * s_0", '0.8655 * within(s_0, None, 50, "MPa", "s_0")'))
    assert marks(MISREAD_S_0)["stress"].status == F


@pytest.mark.parametrize("seen", [751, 157, 175, 15, 51, 1571, 1511, 15.1, 1510, 115, 511])
def test_digits_are_replaced_dropped_doubled_and_swapped(seen):
    assert (seen in misreadings(151)) == (seen not in (175, 1571))


def test_one_wrong_value_behind_several_answers_is_one_mistake(marks):
    sheet = {"sigma": 100, "sigma_t": 143.5, "stress": 376.5}  # s_0 = 43.5 is no misreading of 20
    assert [mark.note.key for mark in marks(sheet).values()] == ["correct", "wrong", "same_error"]
    assert marks(sheet, {"shared_error": False})["stress"].status == W


def test_a_number_pays_for_the_wrong_value_behind_a_choice(marks):
    found = marks({"sigma_t": 120, "governs": "other", "stress": 91.73})
    assert (found["governs"][:2], found["governs"].note.step, found["stress"].status) == ((F, 1), "limit", W)


THREE_ERRORS = {"M": 523, "sigma": 130.8, "sigma_t": 171.3, "n": 1.751, "rim": 41.7, "tau": 37.5}


def test_three_errors_withhold_follow_through(marks, statuses):
    assert statuses(THREE_ERRORS) == [W, W, W, W, W, C]
    assert marks(THREE_ERRORS)["n"].note.key == "three_errors"
    assert statuses(THREE_ERRORS | {"rim": 66}) == [W, F, W, F, C, C]
    assert statuses(THREE_ERRORS, {"without_footing": WithoutFooting.GIVE}) == [W, F, W, F, W, C]
    assert statuses(THREE_ERRORS, {"without_footing": WithoutFooting.REVIEW}) == [W, R, W, R, W, C]


def test_slips_dropped_items_and_trivial_work_are_no_separate_errors(statuses):
    assert statuses(THREE_ERRORS | {"rim": 66_000})[1] == F
    assert statuses(THREE_ERRORS, drop=("Q1.rim",))[1] == F
    assert statuses({"sigma": 0.00713, "sigma_t": 20.01, "n": 14.99, "rim": 41.7})[2] == F


def test_a_slip_keeps_its_credit_without_a_footing(marks):
    assert marks(THREE_ERRORS | {"stress": 170})["stress"].share == 0.5


def test_two_round_guesses_withhold_follow_through(statuses):
    assert statuses({"M": 1000, "sigma": 250, "preload": 15, "spare": 146, "rim": 66}) == [W, W, W, W, C]
    assert statuses({"M": 4000, "sigma": 1000, "preload": 15, "spare": 146, "rim": 66}) == [W, F, W, F, C]


def test_one_wild_guess_withholds_it_where_nothing_is_right(statuses):
    assert statuses({"preload": 10, "spare": 151}) == [W, W]
    assert statuses({"preload": 10, "spare": 151, "rim": 66}) == [W, F, C]
    assert statuses({"preload": 100, "spare": 60.97}) == [W, F]
    assert statuses({"M": 2000, "sigma": 500}) == [W, F]


@pytest.mark.parametrize(
    ("sheet", "expected"),
    [
        ({"M": "", "sigma": 400, "tau": 100, "sigma_t": 37.5, "n": 2.5}, [R, R, R, R, C]),
        ({"M": 100, "sigma": 37.5, "tau": 120, "sigma_t": 120}, [R, R, R, C]),
        ({"M": "", "sigma": "400 N·m"}, [R, R]),
        ({"M": 400, "sigma": 37.5, "tau": 37.5}, [C, W, C]),
        ({"M": 400, "sigma": 37.5, "tau": 100}, [C, W, W]),
    ],
)
def test_shifted_answers_go_to_review(statuses, sheet, expected):
    assert statuses(sheet) == expected
    assert R not in statuses(sheet, {"shifted_boxes": False})


def test_a_wider_tolerance_keeps_a_diagnosis(marks):
    sheet = {"sigma_t": 80}
    assert marks(sheet, OLD, tolerances={"": "20%"})["sigma_t"].share == 0  # too near the key by that tolerance
    assert marks(sheet, tolerances={"": "20%"})["sigma_t"].share >= marks(sheet)["sigma_t"].share > 0


def test_the_best_credit_counts_where_follow_through_earns_little(marks):
    sheet = {"sigma": 63.1, "sigma_t": 80}  # 83.1 follows; 80 is a slip with the key's sigma
    assert marks(sheet, follow_through=0.1, tolerances={"": "5%"})["sigma_t"].share >= 0.25


def test_a_misplaced_decimal_mark_is_carried_however_far(marks):
    sheet = {"stress": 173.1, "preload": 1.207, "spare": 159.8}
    assert (marks(sheet)["spare"].status, marks(sheet, OLD)["spare"].status) == (F, W)


def test_two_round_errors_withhold_it_where_nothing_is_right(statuses):
    assert statuses({"M": 250, "sigma": 62.5, "preload": 150}) == [W, W, W]
    assert statuses({"M": 250, "sigma": 62.5, "preload": 150, "rim": 66}) == [W, F, W, C]
    assert statuses({"M": 800, "sigma": 200, "rim": 30}) == [W, F, W]  # these keys are round too


def test_shifted_answers_are_no_errors_against_the_footing(statuses):
    sheet = {"M": "", "sigma": 400, "tau": 100, "sigma_t": 37.5, "preload": 100.3, "spare": 60.67}
    assert statuses(sheet) == [R, R, R, R, W, F]


@pytest.mark.parametrize("name", ["governs", "plates", "tau_formula", "rim"])
def test_one_answer_asked_alone(tmp_path, name):
    marks = built(tmp_path, question=f'ask = ["{name}"]')
    assert marks({name: "other" if name == "governs" else "17"})[name].status == W
