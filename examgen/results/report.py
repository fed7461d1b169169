"""report.html: the class report, in one offline file."""

import json
import math
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import jinja2
import numpy as np
from markupsafe import Markup

from examgen import resources
from examgen.exams.wording import Wording
from examgen.grading import pool_statistics, statistics
from examgen.grading.copying import Flag
from examgen.grading.statistics import Agreement
from examgen.grading.verdicts import STATUS_NAMES
from examgen.markup import numbers
from examgen.results.lines import Lines, Review
from examgen.results.tables import grade_rows

MAX_LISTED = 300  # rows of the review and flag lists; the CSV files have them all
MAX_DETAILED = 20_000  # students whose items open; a larger page would stall a browser
_BINS = 10


def agreement_text(lines: Lines, agreement: Agreement, language: str) -> str:
    say, (question, item, *_) = lines.explainer.wordings[language], agreement.marked
    way = say(
        f"report.agree_{agreement.way}",
        size=numbers.local(agreement.size, language, 3),
        name=agreement.name,
        unit=item.unit,
        note=lines.explainer.note(question, agreement.note, language),
    )
    return say("report.agree", item=item.id, count=agreement.agreeing, answered=agreement.answered, way=way)


def gap_text(gap: pool_statistics.Gap, say: Wording) -> str:
    harder, easier, points = gap
    return say("report.gap", question=harder.id, harder=harder.problem, easier=easier.problem, points=round(points, 1))


def _histogram(totals: np.ndarray, maximum: float) -> list[tuple[float, float, int]]:
    bins = np.minimum((totals / maximum * _BINS + 1e-9).astype(int), _BINS - 1)
    counts = np.bincount(bins, minlength=_BINS).tolist()
    return [(maximum * index / _BINS, maximum * (index + 1) / _BINS, count) for index, count in enumerate(counts)]


def _student_data(lines: Lines, say: Wording) -> Markup:
    """What the page's script needs, as JSON that cannot close its own script element."""
    scores, rows = lines.scores, np.arange(len(lines.scores.states))
    items = [
        {
            "id": line.marked.item.id,
            "unit": line.marked.item.unit,
            "numeric": line.marked.item.kind == "number",
            "worth": scores.worth[line.marked.item.key],
            "dealt": scores.sheets.dealt(line.marked.question).tolist() if line.marked.question.pool else None,
            "typed": scores.sheets.cells[line.marked.item.id],
            "expected": lines.expected(index, rows, 4),
            "status": line.status.tolist(),
            "points": line.points.tolist(),
            "note": line.note.tolist(),
            "notes": lines.words(index, say.language),
        }
        for index, line in enumerate(lines.all if len(rows) <= MAX_DETAILED else [])
    ]
    data = {
        "students": list(grade_rows(scores))[1:],
        "items": items,
        "statuses": [[name, say(f"status.{name}")] for name in STATUS_NAMES],
        "states": {state: say(f"report.state_{state}") for state in sorted(set(scores.states))},
        "mark": numbers.DECIMAL_MARK[say.language],
    }
    return Markup(json.dumps(data, ensure_ascii=False, separators=(",", ":")).replace("<", "\\u003c"))


def report(
    lines: Lines, reviews: Sequence[Review], flags: Sequence[Flag], agreements: Sequence[Agreement]
) -> Callable[[Path], None]:
    scores, record = lines.scores, lines.scores.record
    language = record.main_language
    say, totals = lines.explainer.wordings[language], scores.totals[scores.present]

    def number(value: float, decimals: int | None = None) -> str:
        if math.isnan(value):
            return "–"
        text = f"{round(value, 2):g}" if decimals is None else f"{value:.{decimals}f}"
        return text.replace(".", numbers.DECIMAL_MARK[language]).replace("-", "−")

    measures: dict[str, Callable[..., Any]] = {"mean": np.mean, "median": np.median, "deviation": np.std}
    pools = list(pool_statistics.pool_problems(scores))
    facts = {
        "say": say,
        "number": number,
        "language": language,
        "cover": {key: words.get(language, "") for key, words in record.cover.items()},
        "record": record,
        "states": scores.states,
        "summary": {name: float(measure(totals)) if len(totals) else math.nan for name, measure in measures.items()},
        "present": len(totals),
        "reliability": statistics.reliability(scores),
        "histogram": _histogram(totals, record.maximum),
        "items": list(statistics.item_statistics(scores)),
        "worth": scores.worth,
        "pools": pools,
        "gaps": [gap_text(gap, say) for gap in pool_statistics.gaps(pools)],
        "statuses": STATUS_NAMES,
        "slips": [
            (count, lines.explainer.note(items[0].question, note, language), [marked.item.id for marked in items])
            for count, note, items in statistics.commonest_slips(scores)
        ],
        "agreements": [agreement_text(lines, agreement, language) for agreement in agreements],
        "reviews": reviews,
        "flags": flags,
        "evidence": lines.evidence,
        "limit": MAX_LISTED,
        "detailed": len(scores.states) <= MAX_DETAILED,
        "data": _student_data(lines, say),
    }
    loader = jinja2.FileSystemLoader(resources.TEMPLATES / "report")
    environment = jinja2.Environment(loader=loader, autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True)
    return lambda path: environment.get_template("report.html").stream(facts).dump(str(path), "utf-8")
