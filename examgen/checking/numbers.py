"""Checks on a problem's numbers."""

import numpy as np

from examgen.algebra import noise
from examgen.algebra.evaluate import evaluate
from examgen.checking.sample import Sample, Verdict
from examgen.exams.answering import check_tolerances
from examgen.problems import rounding
from examgen.problems.tolerance import accepts

MIN_VARIANTS = 10_000
MAX_SHARED = 0.15
MIN_KEPT = 0.9


def answers(sample: Sample) -> Verdict:
    values, faults = sample.values, []
    check_tolerances(sample.question)
    for rule in sample.problem.space.rules:
        faults.append((f"breaks {rule.text}", ~np.asarray(evaluate(rule.condition, values))))
    for item in sample.question.items:
        if item.kind in ("number", "integer") and item.answer.sign != "signed":
            faults.append((f'{item.name} is negative, but not declared sign="signed"', values[item.name] < 0))
        if item.kind == "integer":
            whole = np.array(sample.question.answers[item.name])
            faults.append((f"{item.name} is not a whole number", ~noise.is_whole(whole)))
    for fault, rows in faults:
        if rows.any():
            return False, f"{fault}: {sample.describe(int(rows.argmax()))}"
    return True, f"finite and within the requirements on {sample.record.listed:,} draws"


def _rounded(sample: Sample, figures: int) -> dict[str, np.ndarray]:
    rules = {item.name: item.tolerance for item in sample.question.items}
    return rounding.accepted(sample.question.graph, sample.values, rules, figures)


def four_figures(sample: Sample) -> Verdict:
    for name, kept in _rounded(sample, 4).items():
        if not kept.all():
            detail = f"{name} is missed on {np.sum(~kept)} draw(s), such as {sample.describe(int(kept.argmin()))}"
            return False, detail
    return True, "keeping four and reporting three earns full marks on every draw"


def _share(sample: Sample, right: dict[str, np.ndarray]) -> float:
    """The mean share of the question's points that these right answers earn."""
    return sum(sample.question.asked[name]["points"] * rows.mean() for name, rows in right.items()) / (
        sample.question.points
    )


def three_figures(sample: Sample) -> Verdict:
    kept = 1 - _share(sample, {name: ~right for name, right in _rounded(sample, 3).items()})
    detail = f"rounding every step to three keeps {kept:.1%} of the points, before follow-through (at least 90%)"
    return bool(noise.at_most(MIN_KEPT, kept)), detail


def _meets_key(sample: Sample, name: str, given: np.ndarray, widen: float = 1) -> np.ndarray:
    width = np.array(sample.question.tolerances.get(name, 0)) * sample.question.graph.factors[name]
    return np.asarray(accepts(given, sample.values[name], widen * width))


def variety(sample: Sample) -> Verdict:
    """A formula is the same on every paper, so it counts as shared. A drawing follows the numbers and does not."""
    right = {}
    for item in sample.question.items:
        if item.kind == "formula":
            right[item.name] = np.ones(1)
        elif item.kind != "manual":
            others = [np.roll(sample.values[item.name], shift) for shift in range(1, 11)]
            right[item.name] = _meets_key(sample, item.name, np.array(others))
    shared = _share(sample, right)
    detail = f"a neighbour's key is right for {shared:.1%} of the points (under {MAX_SHARED:.0%})"
    varied = bool(noise.less(shared, MAX_SHARED))
    if not varied:
        detail += f"; most for {max(right, key=lambda name: _share(sample, {name: right[name]}))}"
    return varied, detail


def variants(sample: Sample) -> Verdict:
    count = sample.problem.space.count()
    return count >= MIN_VARIANTS, f"about {float(f'{count:.3g}'):,.0f} (at least {MIN_VARIANTS:,})"


def slips(sample: Sample) -> Verdict:
    graph, shares = sample.question.graph, {}
    for slip in (slip for slip in graph.slips.values() if not slip.valid):
        slipped = graph.solve_with(sample.values, slip.swaps)
        seen = [np.isfinite(slipped[n]) & ~_meets_key(sample, n, slipped[n], 2) for n in sample.question.answers]
        shares[slip.name] = float(np.any(seen, axis=0).mean())
    if not shares:
        return True, "none declared"
    rarest = min(shares, key=shares.__getitem__)
    detail = (
        f"{len(shares)} declared; the hardest to tell from the key, {rarest}, shows on {shares[rarest]:.0%} of draws"
    )
    return shares[rarest] > 0, detail
