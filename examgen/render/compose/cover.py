"""The cover of a paper, and the margins of every page."""

from functools import partial
from itertools import zip_longest

from examgen.exams.marking_rules import FORMAT_1, told_to_students
from examgen.exams.record import Record
from examgen.exams.wording import Wording
from examgen.markup.text import Text
from examgen.reading.student import Student
from examgen.render.compose.languages import Languages
from examgen.render.document import Content, Document, Section, Table, block

_PER_TABLE = 8  # questions in one score table


class Cover:
    def __init__(self, record: Record, languages: Languages) -> None:
        self._record = record
        self._languages = languages
        self._words = {key: languages.own(words) for key, words in record.cover.items() if key != "rules"}
        # In two languages, the rules of marking take the room of two lines of the heading. Format 1 has no such rules.
        shorter = languages.stacked if record.marking_rules == FORMAT_1 else languages.inline
        heading = [languages.stacked(partial(self._own, key="institution"))]
        heading += [shorter(partial(self._own, key=key)) for key in ("course", "title")]
        facts = [
            block("Fact", languages.say(f"paper.{key}"), self._words[key])
            for key in ("instructor", "date", "duration")
            if record.cover[key]
        ]
        facts.append(block("Fact", languages.say("paper.page_count"), block("Pages")))
        self._top: list[Content] = [block("Title", *heading), block("Facts", tuple(facts))]
        self._bottom: list[Content] = [*self._rules(), *self._honour(), *self._scores()]

    def _own(self, wording: Wording, key: str) -> str:
        return str(self._record.cover[key].get(wording.language, ""))

    def page(self, student: Student, variant: str) -> Section:
        # Two languages leave no room to repeat what the answer page and the header say.
        is_crowded = bool(self._record.boxes) and len(self._languages.wordings) > 1
        fields = [] if is_crowded else self._fields(student, variant)
        return Section([*self._top, *fields, *self._bottom])

    def head(self, title: str, student: Student, variant: str) -> Section:
        """The short opening of a key or of feedback."""
        fields = self._fields(student, variant)
        heading = block("Title", self._words["course"], self._words["title"], self._languages.say(title))
        return Section([heading, *(fields if self._is_named(student) else fields[-1:])])

    def _is_named(self, student: Student) -> bool:
        return self._record.named or bool(student.name)

    def _fields(self, student: Student, variant: str) -> list[Content]:
        named = self._is_named(student)
        values = {"name": student.name, "student_id": student.id if named else "", "variant": variant}
        return [block("Field", self._languages.say(f"paper.{key}"), Text(value)) for key, value in values.items()]

    def document(self, student: Student, variant: str, sections: list[Section], kind: str = "") -> Document:
        languages, words = self._languages, self._record.cover
        who: Content = Text(f"{student.id} · {student.name}".removesuffix(" · "))
        if not self._is_named(student):
            who = () if kind else (languages.say("paper.name"), Text(": " + "." * 60))
        code = (languages.say("paper.variant"), Text(": "), block("Bold", Text(variant)))
        names = [words[key].get(languages.main) for key in ("course", "title")] + [kind and languages.wordings[0](kind)]
        footer = Text(" · ".join(filter(None, names)), languages.main)
        return Document(languages.main, who, code, footer, languages.say("paper.page"), sections)

    def _choice(self, wording: Wording, group: str) -> str:
        numbers = [question.number for question in self._record.questions if question.group == group]
        if (count := self._record.groups[group]["choose"]) == 1:
            return wording("paper.choose_one", questions=wording.listing(numbers, "or"))
        return wording("paper.choose_some", questions=wording.listing(numbers), count=count)

    def _general_rules(self, wording: Wording) -> list[str]:
        """The instructor's own, or else the built-in ones for this kind of paper."""
        record = self._record
        if wording.language in record.cover["rules"]:
            return list(record.cover["rules"][wording.language])
        rules = wording.lines("paper.general_rules")
        is_compact = record.layout == "compact"
        if rules != Wording(wording.language).lines("paper.general_rules") or not (is_compact or record.boxes):
            return rules
        work = wording("paper.rule_booklet" if is_compact else "paper.rule_working_space")
        return [rules[0], work if record.boxes else f"{work} {wording('paper.rule_boxes')}"]

    def _rule_texts(self, wording: Wording) -> list[str]:
        """The rules that always stand."""
        record = self._record
        rules = [wording("paper.rule_answer_page")] if record.boxes else []
        if any(question.graph.has_numbers for question in record.questions):
            rules += self._rules_for_numbers(wording)
        for name, group in record.groups.items():
            sentences = [self._choice(wording, name), wording(f"paper.count_{group['count']}")]
            if record.boxes:
                sentences[1] = wording("paper.count_crossed") + " " + wording(f"paper.no_cross_{group['count']}")
            rules.append(" ".join(sentences))
        return rules

    def _rules_for_numbers(self, wording: Wording) -> list[str]:
        record = self._record
        key = "paper.rule_tolerance_named" if record.boxes else "paper.rule_tolerance"
        tolerance = wording(key, tolerance=wording.tolerance(record.tolerance))
        marking = told_to_students(record.marking_rules, record.follow_through, wording)
        return [wording("paper.rule_figures"), f"{tolerance} {marking}".rstrip(), wording("paper.rule_magnitudes")]

    def _rules(self) -> list[Content]:
        wordings = self._languages.wordings
        own = map(self._general_rules, wordings)
        rules = [*zip_longest(*own, fillvalue=""), *zip(*map(self._rule_texts, wordings), strict=True)]
        items = [
            block(
                "Item", Text(f"{number}."), self._languages.inline(dict(zip(wordings, rule, strict=True)).__getitem__)
            )
            for number, rule in enumerate(rules, 1)
        ]
        return [block("Heading", self._languages.say("paper.rules")), *items]

    def _honour(self) -> list[Content]:
        own, languages = self._record.cover["honour"], self._languages
        if own and not any(own.values()):
            return []
        return [
            block("Heading", languages.say("paper.honour_title")),
            block("Paragraph", languages.stacked(lambda wording: own.get(wording.language) or wording("paper.honour"))),
            block("Field", languages.say("paper.signature"), ()),
        ]

    def _scores(self) -> list[Content]:
        record, languages = self._record, self._languages
        marks = {group: "*" * (index + 1) for index, group in enumerate(record.groups)}
        columns: list[tuple[Content, float]] = [
            (Text(f"{question.number}{marks.get(question.group, '')}"), question.points)
            for question in record.questions
        ]
        columns.append((languages.say("paper.total"), record.maximum))
        blocks: list[Content] = [block("Heading", languages.say("paper.points"))]
        for start in range(0, len(columns), _PER_TABLE):
            shown = columns[start : start + _PER_TABLE]
            rows: tuple[tuple[Content, ...], ...] = (
                (block("Bold", languages.say("paper.question")), *(block("Bold", name) for name, _ in shown)),
                (
                    languages.say("paper.points"),
                    *(Text(languages.wordings[0].shown(float(points))) for _, points in shown),
                ),
                (block("Tall", languages.say("paper.score")), *(() for _ in shown)),
            )
            blocks.append(Table((34, *[round(135 / len(shown), 1)] * len(shown)), rows, centred=True))
        for group, mark in marks.items():
            blocks.append(block("Paragraph", (Text(f"{mark} "), languages.inline(partial(self._choice, group=group)))))
        return blocks
