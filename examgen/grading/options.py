"""The options of a grading run that change marks, and their spelling on the command line."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace

from examgen import places
from examgen.errors import ExamgenError
from examgen.exams.record import Item, Record, pick_name
from examgen.messages import Message

WHOLE_EXAM = ""  # the scope of a tolerance that names no question or item


@dataclass(frozen=True)
class Options:
    tolerances: Mapping[str, str] = field(default_factory=dict)  # by scope: an item, a question or WHOLE_EXAM
    drop: tuple[str, ...] = ()
    follow_through: float | None = None
    new_formulas: bool = False
    by_variant: bool = False
    new_rules: bool = False

    def spelt_for(self, record: Record) -> "Options":
        """The same options with each name as the exam spells it. Raises ExamgenError at a name that it lacks."""
        scopes = [item.id for item in record.items if item.kind == "number"]
        scopes = [*dict.fromkeys(scopes), *(question.id for question in record.numbered)]
        what = Message("a question, or an item with a tolerance")
        try:
            tolerances = {
                scope and pick_name(scope, scopes, what): str(rule).strip() for scope, rule in self.tolerances.items()
            }
        except ExamgenError as error:
            raise error.at(places.option("--tolerance")) from None
        try:
            drop = {record.item_named(name).id for name in self.drop}
        except ExamgenError as error:
            raise error.at(places.option("--drop")) from None
        return replace(self, tolerances=tolerances, drop=tuple(sorted(drop)))

    def scope_of(self, item: Item) -> str | None:
        """The narrowest scope that gives this item a tolerance, if any does."""
        question = item.id.partition(".")[0]
        return next((scope for scope in (item.id, question, WHOLE_EXAM) if scope in self.tolerances), None)

    def over(self, kept: "Options") -> "Options":
        """These options added to the `kept` ones; where both set the same thing, these count."""
        return Options(
            tolerances={**kept.tolerances, **self.tolerances},
            drop=tuple(sorted({*kept.drop, *self.drop})),
            follow_through=kept.follow_through if self.follow_through is None else self.follow_through,
            new_formulas=self.new_formulas or kept.new_formulas,
            by_variant=self.by_variant or kept.by_variant,
            new_rules=self.new_rules or kept.new_rules,
        )

    def tolerance_of(self, item: Item) -> str | None:
        scope = self.scope_of(item)
        return None if scope is None else self.tolerances[scope]

    def lapsed_in(self, now: "Options", given: "Options", record: Record) -> "Options":
        """Those of these options that are not in force `now`, and that no option `given` in this run replaces."""
        unset = [item for item in record.items if item.kind == "number" and given.scope_of(item) is None]
        scopes = {self.scope_of(item) for item in unset if self.tolerance_of(item) != now.tolerance_of(item)}
        share_lapsed = given.follow_through is None and now.follow_through != self.follow_through
        return Options(
            tolerances={scope: rule for scope, rule in self.tolerances.items() if scope in scopes},
            drop=tuple(item for item in self.drop if item not in now.drop),
            follow_through=self.follow_through if share_lapsed else None,
            new_formulas=self.new_formulas and not now.new_formulas,
            by_variant=self.by_variant and not now.by_variant,
            new_rules=self.new_rules and not now.new_rules,
        )

    def lines(self) -> list[str]:
        """Each option as it is typed, such as `--tolerance Q1=2%`. Translated, it is in words."""
        lines: list[str] = []
        for scope, rule in self.tolerances.items():
            if scope:
                lines.append(Message("--tolerance {scope}={rule}", scope=scope, rule=rule))
            else:
                lines.append(Message("--tolerance {rule}", rule=rule))
        lines += [Message("--drop {item}", item=item) for item in self.drop]
        if self.follow_through is not None:
            lines.append(Message("--follow-through {share:g}", share=self.follow_through))
        if self.new_formulas:
            lines.append(Message("--new-formulas"))
        if self.by_variant:
            lines.append(Message("--by-variant"))
        if self.new_rules:
            lines.append(Message("--new-rules"))
        return lines


def parse_tolerances(texts: Iterable[str]) -> dict[str, str]:
    """`2%` and `Q1=3%` as {WHOLE_EXAM: "2%", "Q1": "3%"}."""
    parts = (text.rpartition("=") for text in texts)
    return {scope.strip(): rule for scope, _, rule in parts}


def parse_line(line: str) -> Options:
    """The reverse of one of `Options.lines`. Raises ExamgenError at anything else."""
    flag, _, value = " ".join(line.split()).partition(" ")
    value = value.strip('"')
    if flag == "--tolerance" and value:
        return Options(tolerances=parse_tolerances([value]))
    if flag == "--drop" and value:
        return Options(drop=(value,))
    if flag == "--follow-through" and value.replace(",", ".").replace(".", "", 1).isdecimal():
        return Options(follow_through=float(value.replace(",", ".")))
    if flag == "--new-formulas" and not value:
        return Options(new_formulas=True)
    if flag == "--by-variant" and not value:
        return Options(by_variant=True)
    if flag == "--new-rules" and not value:
        return Options(new_rules=True)
    fix = Message("write one option a line, such as --tolerance Q1=2%, --drop Q1.n_s or --follow-through 0.5")
    raise ExamgenError(Message("'{line}' is not an option that can be kept", line=line.strip()[:80]), fix=fix)


def parse_lines(lines: Iterable[str]) -> Options:
    """The reverse of `Options.lines`."""
    options = Options()
    for line in lines:
        options = parse_line(line).over(options)
    return options
