"""A round tie rod in tension."""

from examgen.authoring import Problem, between, one_of, pi
from examgen.mechanics import sections

problem = Problem("new-problem")

F = problem.given("F", "kN", source=40, draw=between(10, 120, step=2))
d = problem.given("d", "mm", source=20, draw=one_of(12, 14, 16, 18, 20, 22, 25, 28, 30))
L = problem.given("L", "mm", source=800, draw=between(500, 2000, step=50))
E = problem.given("E", "GPa", source=207, draw=one_of(200, 207, 210))
S_y = problem.given("S_y", "MPa", source=355, draw=one_of(235, 275, 355, 420))

A = problem.step("A", "mm²", sections.circle_area(d))
sigma = problem.ask("sigma", "MPa", F / A, weight=2)
n = problem.ask("n", "", S_y / sigma)
delta = problem.ask("delta", "mm", sigma * L / E, sign="magnitude")

problem.slip("diameter-as-radius", {A: pi * d**2})
problem.require((n >= 1.3) & (n <= 5))
