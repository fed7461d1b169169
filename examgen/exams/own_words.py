"""A problem's texts as one exam wants them: with less guidance, other symbols, or a sentence changed."""

import difflib
import re
from collections.abc import Mapping, Sequence
from copy import deepcopy

from examgen.errors import ExamgenError, suggest
from examgen.exams import fields
from examgen.exams.settings import QuestionSettings, Settings
from examgen.listener import Warn
from examgen.messages import Message
from examgen.problems import notation, texts
from examgen.problems.bank import Loaded
from examgen.problems.texts import GUIDED, Texts

_SENTENCE_END = re.compile(r"(?<=[.?!])(?:\s*\{%.*?%\}\s*|\s+)")


def adapted(problem: Loaded, wanted: QuestionSettings, exam: Settings, warn: Warn) -> dict[str, Texts]:
    """By language. Raises ExamgenError if a symbol or a new sentence cannot be printed."""
    known = notation.own_symbols(problem.graph)
    symbols = {name: each for name, each in exam.symbols.items() if name in known} | wanted.symbols
    is_unguided = (wanted.guidance or exam.guidance) == "none"
    if not (symbols or wanted.reword or is_unguided):
        return problem.texts
    found = {}
    for language, written in problem.texts.items():
        own = _reworded(deepcopy(written), wanted.reword)
        if renamed := {name: each[language] for name, each in symbols.items() if language in each}:
            with fields.at_key("symbols", is_top_level=not wanted.symbols):
                own["symbols"] = notation.checked(problem.graph, own.get("symbols", {}) | renamed)
                _check_formula_answers(problem, own["symbols"])
        if is_unguided:
            own["guidance"] = "none"
            _warn_of_formulas(problem.name, own, warn)
        with fields.at_key("reword" if wanted.reword else "symbols"):
            texts.try_out(problem.graph, own, problem.solve({}), lambda *_: "")
        found[language] = own
    return found


def check_all_used(problems: Sequence[Loaded], reword: Mapping[str, str]) -> None:
    """Raises ExamgenError, with the nearest sentence, if words to be replaced stand in none of these problems."""
    sources = [text for problem in problems for own in problem.texts.values() for _, _, text in texts.entries(own)]
    for old in reword:
        if not (old.strip() and any(_pattern(old).search(source) for source in sources)):
            sentences = [" ".join(each.split()) for source in sources for each in _SENTENCE_END.split(source)]
            near = difflib.get_close_matches(old, sentences, n=1, cutoff=0.4)
            if near:
                fix = Message("copy them as the problem's file has them; nearest is: {nearest}", nearest=near[0])
            else:
                fix = Message("correct them")
            raise ExamgenError(Message("the words to reword are not in the problem's texts: '{old}'", old=old), fix=fix)


def check_symbols_used(problems: Sequence[Loaded], names: Sequence[str]) -> None:
    known = dict.fromkeys(name for problem in problems for name in notation.own_symbols(problem.graph))
    for name in names:
        if name not in known:
            cause = Message("no problem of this exam has a given or step '{name}'", name=name)
            raise ExamgenError(cause, fix=suggest(name, known))


def _pattern(words: str) -> re.Pattern[str]:
    """Line ends and the shape of an apostrophe do not count."""
    each = (re.sub("['’]", "['’]", re.escape(word)) for word in words.split())
    start, end = (r"\b" if letter.isalnum() else "" for letter in (words.strip()[:1], words.strip()[-1:]))
    return re.compile(start + r"\s+".join(each) + end)


def _reworded(own: Texts, reword: Mapping[str, str]) -> Texts:
    for old, new in reword.items():
        for table, key, source in list(texts.entries(own)):
            (own[table] if table else own)[key] = _pattern(old).sub(new.replace("\\", r"\\"), source)
    return own


def _check_formula_answers(problem: Loaded, symbols: Mapping[str, str]) -> None:
    """A typed formula may use a quantity's name or its new symbol, so the two must not be mistaken."""
    if any(answer.kind == "formula" for answer in problem.graph.answers.values()):
        for typed, name in notation.typed_names(problem.graph, symbols).items():
            if typed != name and typed in problem.graph.nodes:
                cause = Message(
                    "in a typed formula, {typed} could mean {name} or the problem's own {typed}", typed=typed, name=name
                )
                raise ExamgenError(cause, fix=Message("choose another symbol for {name}", name=name))


def _warn_of_formulas(problem: str, own: Texts, warn: Warn) -> None:
    on_paper = " ".join([own["statement"], *own["parts"].values()])
    if ".formula" in on_paper and GUIDED not in on_paper:
        warn(
            Message(
                '{problem} has no wording for guidance = "none", so its formulas stay on the paper.', problem=problem
            )
        )
