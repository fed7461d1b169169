"""What an author could get wrong without being told."""

import math

import pytest

import examgen
from examgen import units
from examgen.reading.values.numbers import read_number
from tests.helpers import MODEL, TEXTS, Exam, run, write_problem

GIVENS = """\
from examgen.authoring import *

problem = Problem("p")
n = problem.given("n", "rpm", source=1200, draw=between(700, 1800, step=10))
d = problem.given("d", "mm", source=54)
H = problem.given("H", "kW", source=5)
"""


def write(bank, model, statement="{{ n }} {{ d }} {{ H }}", steps=()):
    more = "".join(f'{name} = "."\n' for name in steps)
    texts = f'title = "T"\nstatement = "{statement}"\n[answers]\nx = "X"\n[steps]\nx = "."\n{more}'
    return write_problem(bank, model, texts, name="p")


def solve(bank, line, givens=GIVENS, statement="{{ n }} {{ d }} {{ H }}", language="en", **changes):
    write(bank, f"{givens}{line}\n", statement)
    return examgen.solve("p", changes, banks=[bank], language=language)


@pytest.mark.parametrize(
    ("unit", "formula", "value", "printed"),
    [
        ("m/s", "pi * d * in_turns(n)", 3.39292, "(1200 rpm)/60"),
        ("Hz", "in_turns(n)", 20, "n/60"),
        ("N·m", "H / in_radians(n)", 39.7887, "2 π (1200 rpm)"),
        ("rad/s", "n", 125.664, "(2 π n)/60"),
        ("rpm", "n / 3", 400, "n/3"),
        ("rpm", 'from_radians(sqrt(9.81 * unit("m/s²") / d))', 128.709, "60/(2 π)"),
        ("rpm", 'from_turns(2 * unit("m/s") / (pi * d))', 707.355, "60"),
        ("h", '720 * unit("Mrev") / n', 10_000, "720 million rev"),
        ("", 'number_in(n, "rpm") / 100', 12, "(1200)/100"),
    ],
)
def test_a_speed_that_says_what_it_counts(tmp_path, unit, formula, value, printed):
    solved = solve(tmp_path, f'problem.ask("x", "{unit}", {formula})')
    assert solved.answers["x"].value == pytest.approx(value, rel=1e-5)
    assert printed in solved.text
    assert solved.warnings == []


@pytest.mark.parametrize(
    "line",
    [
        'problem.ask("x", "m/s", pi * d * n)',
        'problem.ask("x", "Hz", n)',
        'problem.ask("x", "rad/s", 2 * pi * n)',
        'problem.ask("x", "N·m", H / n)',
        'problem.ask("x", "h", 1e6 / n)',
        'problem.ask("x", "rpm", sqrt(9.81 * unit("m/s²") / d))',
        'problem.ask("x", "", number_in(n, "Hz"))',
        'problem.ask("x", "mm", d); problem.require(n > 10 * unit("Hz"))',
    ],
)
def test_a_speed_that_does_not_is_named_with_its_line(tmp_path, line):
    (warning,) = solve(tmp_path, line).warnings
    assert "model.py, line 7" in warning
    assert "in_turns(n)" in warning


@pytest.mark.parametrize("unit", ["1/min", "min⁻¹", "Hz"])
@pytest.mark.parametrize("line", ['"N·m", H / in_radians(n)', '"m/s", pi * d * in_turns(n / 2)'])
def test_a_speed_whose_unit_counts_no_turns_is_refused(tmp_path, unit, line):
    with pytest.raises(examgen.ExamgenError, match=r'(?s)line 7: x would be wrong by 2π.*"rpm"'):
        solve(tmp_path, f'problem.ask("x", {line})', GIVENS.replace('"rpm"', f'"{unit}"'))


@pytest.mark.parametrize(
    ("wrong", "mended", "value"),
    [
        ('"Mrev", (d / (9 * mm)) ** 3', '"Mrev", (d / (9 * mm)) ** 3 * unit("Mrev")', 216),
        ('"h", 720 * unit("Mrev") / in_turns(n)', '"h", 720 * unit("Mrev") / n', 10_000),
    ],
)
def test_a_life_in_revolutions_gets_a_fix_that_mends_it(tmp_path, wrong, mended, value):
    (warning,) = solve(tmp_path, f'problem.ask("x", {wrong})').warnings
    assert 'x * unit("Mrev")' in warning and "in_turns" not in warning
    solved = solve(tmp_path, f'problem.ask("x", {mended})')
    assert solved.answers["x"].value == pytest.approx(value)
    assert solved.warnings == []


def test_an_older_model_keeps_its_values_but_build_warns_and_check_fails(tmp_path):
    assert solve(tmp_path, 'problem.ask("x", "m/s", pi * d * n)').answers["x"].value == pytest.approx(21.318, 1e-4)
    exam = Exam(tmp_path, '[[question]]\nproblem = "p"\npoints = 5\n')
    assert "line 7: x does not say whether" in exam.build().warnings[0]
    finding = examgen.check("p", banks=[tmp_path], pdf=False, draws=20).findings[0]
    assert not finding.passed
    assert "line 7" in finding.detail


def test_a_speed_in_turns_a_second_needs_no_60(tmp_path):
    solved = solve(tmp_path, 'problem.ask("x", "m/s", pi * d * in_turns(n))', GIVENS.replace('"rpm"', '"rev/s"'))
    assert solved.answers["x"].value == pytest.approx(math.pi * 0.054 * 1200)
    assert "60" not in solved.text.replace("203.6", "")


@pytest.mark.parametrize(
    ("typed", "asked", "value"),
    [
        *((f"400 {unit}", "rpm", 400) for unit in ("rpm", "RPM", "d/dk", "dev/dak", "dev/dk", "1/min", "min⁻¹")),
        *(
            (f"400 {unit}", "rpm", 400)
            for unit in ("min^-1", "min-1", "/min", "1/dk", "d/d", "devir/dakika", "rev/min")
        ),
        *((f"400 {unit}", "1/min", 400) for unit in ("rpm", "d/dk", "min⁻¹", "1/min")),
        ("n = 400 1/min", "rpm", 400),
        ("400,5 1/min", "rpm", 400.5),
        ("20 Hz", "rpm", 1200),
        ("1200 rpm", "Hz", 20),
        ("1200 1/min", "rad/s", 125.6637),
        ("125,7 1/s", "rad/s", 125.7),
        ("125,7 s⁻¹", "rad/s", 125.7),
        *((f"85 {unit}", "°C", 85) for unit in ("°C", "ºC", "℃", "C", "oC", "derece", "°", "santigrat")),
        *((f"85 {unit}", "Δ°C", 85) for unit in ("°C", "K", "derece")),
        ("1,2e-5 1/°C", "1/K", 1.2e-5),
        ("32 mm²/s", "cSt", 32),
        ("32 cst", "mm²/s", 32),
        ("28 cP", "mPa·s", 28),
        ("0,028 Pa.s", "mPa·s", 28),
        ("28 mPa s", "mPa·s", 28),
        *((f"191 {unit}", "√MPa", 191) for unit in ("√MPa", "MPa^0.5", "MPa^(1/2)", "sqrt(MPa)", "√(N/mm²)")),
        ("2300 √psi", "√MPa", 190.98),
        ("50 MPa√m", "MPa·√m", 50),
        ("10 hp", "kW", 7.457),
        ("10 BG", "kW", 7.355),
        ("8 1/in", "1/in", 8),
        ("8 /inch", "1/in", 8),
        ("720 milyon devir", "Mrev", 720),
        ("7,2x10^8 dev", "Mrev", 720),
    ],
)
def test_units_as_students_type_them(typed, asked, value):
    reading = read_number(typed, asked)
    assert (reading.kind, reading.value) == ("number", pytest.approx(value, rel=1e-4))


def test_kelvin_for_celsius_and_a_bare_per_second_are_left_in_doubt():
    assert read_number("358 K", "°C").kind == read_number("85 °C", "K").kind == "review"
    reading = read_number("20 1/s", "rpm")
    assert (reading.value, reading.other) == pytest.approx((1200, 190.986), rel=1e-5)


def test_brackets_below_the_line():
    assert units.unit("kJ/(kg·K)") == units.unit("kJ/kg/K") == units.unit("kJ/(kg·°C)")


HEAT = GIVENS + 'T = problem.given("T", "°C", source=20)\nU = problem.given("U", "°C", source=80)\n'


@pytest.mark.parametrize(
    ("unit", "formula", "value"),
    [
        ("Δ°C", "U - T", 60),
        ("°C", "(T + U) / 2", 50),
        ("°C", 'T + 0.06 * mm / (12e-6 * unit("1/°C") * d)', 112.593),
        ("mm", '12e-6 * unit("1/K") * d * (U - T)', 0.03888),
        ("K", "in_kelvin(T)", 293.15),
        ("°C", 'maximum(T, -10 * unit("°C")) + 5 * unit("K")', 25),
    ],
)
def test_temperatures(tmp_path, unit, formula, value):
    solved = solve(tmp_path, f'problem.ask("x", "{unit}", {formula})', HEAT)
    assert solved.answers["x"].value == pytest.approx(value, rel=1e-5)


@pytest.mark.parametrize(("unit", "formula"), [("°C", "U - T"), ("K", "T"), ("°C", "T + U"), ("", "U / T")])
def test_a_reading_in_celsius_is_no_amount(tmp_path, unit, formula):
    with pytest.raises(examgen.ExamgenError, match="line 9.*mixes a temperature"):
        solve(tmp_path, f'problem.ask("x", "{unit}", {formula})', HEAT)


def test_thirds_print_as_fractions(tmp_path):
    text = solve(
        tmp_path, 'problem.ask("x", "mm", 2 / 3 * (d**3) ** (1 / 3) * (H / H) ** (-10 / 3) * (n / n) ** 0.3)'
    ).text
    assert "^(1/3)" in text and "^(−10/3)" in text and "2/3" in text and "^0.3" in text
    assert "333" not in text and "667" not in text


SPRING = """\
from examgen.authoring import *

problem = Problem("p")
d = problem.given("d", "mm", source=4)
n = problem.given("n", source=10, draw=DRAW, integer=True)
H = problem.option("H", ["ground", "plain"], source="ground", draw={"ground", "plain"})
"""


@pytest.mark.parametrize(
    ("condition", "ground", "plain"),
    [('H == "ground"', 40, 44), ('H != "ground"', 44, 40), ('"plain" == H', 44, 40), ("n == 10", 40, 40)],
)
def test_equals_compares(tmp_path, condition, ground, plain):
    line = f'problem.ask("x", "mm", where({condition}, d * n, d * (n + 1)))'
    model = SPRING.replace("DRAW", "None")
    assert solve(tmp_path, line, model).answers["x"].value == ground
    assert solve(tmp_path, line, model, H="plain").answers["x"].value == plain


@pytest.mark.parametrize(
    ("line", "said"),
    [
        ('problem.ask("x", "mm", d if H == "ground" else 2 * d)', "cannot branch"),
        ('problem.ask("x", "mm", d if H in ("ground",) else 2 * d)', "cannot branch"),
        ('problem.ask("x", "mm", where(H == "grund", d, 2 * d))', "did you mean 'ground'"),
        ('problem.ask("x", "mm", where(H == 1, d, 2 * d))', "an option is a word"),
        ('problem.ask("x", "mm", where(d == 4, d, 2 * d))', "cannot compare a length"),
        ('problem.ask("x", "mm", where(d == "4", d, 2 * d))', "cannot stand in a formula"),
        ('problem.given("y", source=1, draw=2 * n)', "cannot be drawn from"),
        ('problem.given("y", source=1, draw=[])', "cannot be drawn from"),
        ('problem.given("y", source=1, draw=one_of([1, 2]))', "one by one"),
        ('problem.option("y", "abc", source="a")', "not a list of words"),
        ('problem.aks("x", "mm", d)', "did you mean 'ask'"),
        ("import steels", "NAME.py"),
    ],
)
def test_or_it_raises_with_the_line(tmp_path, line, said):
    with pytest.raises(examgen.ExamgenError, match=f"(?s)line 7.*{said}"):
        solve(tmp_path, line, SPRING.replace("DRAW", "None"))


@pytest.mark.parametrize(
    "draw", ["range(6, 16)", "__import__('numpy').arange(6, 16)", "(k for k in range(6, 16))", "set(range(6, 16))"]
)
def test_any_collection_can_be_drawn_from(tmp_path, draw):
    write(tmp_path, SPRING.replace("DRAW", draw) + 'problem.ask("x", "mm", d * n)')
    exam = Exam(tmp_path, '[[question]]\nproblem = "p"\npoints = 5\n', students=20)
    exam.build()
    assert {float(sheet["Q1.x"]) for sheet in exam.key().values()} == {4 * turns for turns in range(6, 16)}


@pytest.mark.parametrize(
    ("more", "said"),
    [
        ('problem.ask("k", "", ceil(n), integer=True, tolerance="5%")', "its tolerance does nothing"),
        ("problem.draw_together([F, L], [(1, 100), (2, 200)])", "F has a draw of its own"),
    ],
)
def test_an_argument_that_does_nothing_is_named(tmp_path, more, said):
    texts = TEXTS.replace("[steps]", 'k = "K"\n[steps]\nk = "."') if '"k"' in more else TEXTS
    write_problem(tmp_path, f"{MODEL}{more}\n", texts)
    assert said in examgen.solve("lever", banks=[tmp_path]).warnings[0]


@pytest.mark.parametrize(
    ("name", "content", "said"),
    [
        ("sketch.png", "", "named after one of these, once: figure"),
        ("figure.gif", "", "PNG, JPEG, SVG or PDF"),
        ("de.toml", "", "own files are"),
        ("figure.py.txt", "", "own files are"),
        ("figure.py", "def draw(v):\n    pass\n", "must be called figure"),
    ],
)
def test_a_file_that_is_not_used_is_named(tmp_path, name, content, said):
    (write_problem(tmp_path) / name).write_text(content)
    (warning,) = examgen.solve("lever", banks=[tmp_path]).warnings
    assert f"{name} is not used" in warning
    assert said in warning


def test_a_folder_that_lacks_its_model_or_its_texts(tmp_path):
    folder = write_problem(tmp_path)
    (folder / "model.py").rename(folder / "model.txt")
    with pytest.raises(examgen.ExamgenError, match="has no model.py"):
        examgen.solve("lever", banks=[tmp_path])
    (folder / "model.txt").rename(folder / "model.py")
    for texts in folder.glob("*.toml"):
        texts.unlink()
    with pytest.raises(examgen.ExamgenError, match="has no texts"):
        examgen.solve("lever", banks=[tmp_path])


def test_one_mistake_is_printed_once(tmp_path):
    write_problem(tmp_path, figure="def figure(v):\n    return v.lenght\n")
    done = run("check", "lever", "--draws", 20, cwd=tmp_path)
    assert done.returncode == 2
    assert (done.stdout + done.stderr).count("lenght") == 1


def test_problems_of_one_bank_share_code(tmp_path):
    for name, factor in (("one", 4), ("two", 5)):
        bank = tmp_path / name
        write_problem(bank, "from shapes import modulus\n" + MODEL.replace("4 * b**3", "modulus(b)"))
        (bank / "shapes.py").write_text("import factors\n\ndef modulus(b):\n    return factors.K * b**3\n")
        (bank / "factors.py").write_text(f"K = {factor}\n")
        assert examgen.solve("lever", banks=[bank]).answers["sigma"].value == 400 / factor
    (bank / "factors.py").write_text("\nK = 1 / 0\n")
    with pytest.raises(examgen.ExamgenError, match="factors.py, line 2"):
        examgen.solve("lever", banks=[bank])


def test_a_change_in_shared_code_is_noticed_at_grading(tmp_path):
    exam = Exam(tmp_path)
    write_problem(tmp_path, "from factors import K\n" + MODEL.replace("4 * b**3", "K * b**3"))
    (tmp_path / "factors.py").write_text("K = 4\n")
    exam.build()
    (tmp_path / "factors.py").write_text("K = 5\n")
    assert "formulas have changed" in exam.grade(exam.key()).warnings[0]


def test_a_copy_brings_its_shared_code_and_its_pictures(tmp_path):
    folder = write_problem(tmp_path / "old", "from factors import K\n" + MODEL)
    (tmp_path / "old" / "factors.py").write_text("K = 4\n")
    (folder / "figure.svg").write_bytes(b"<svg/>")
    copy = examgen.new("mine", tmp_path / "new", copy_of=str(folder))
    assert (copy / "figure.svg").read_bytes() == b"<svg/>"
    assert 'Problem("mine")' in (copy / "model.py").read_text("utf-8")
    assert examgen.solve("mine", banks=[tmp_path / "new"]).answers["sigma"].value == 100
    assert run("new", "weld", "--from", "traffic-light-weld", cwd=tmp_path).returncode == 0
    assert examgen.solve("weld", banks=[tmp_path]).answers == examgen.solve("traffic-light-weld").answers
