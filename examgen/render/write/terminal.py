"""A worked solution as plain text."""

from examgen.markup.maths import Node, parse
from examgen.markup.plain import plain_maths
from examgen.render.document import Drawing, Equation
from examgen.render.write.writer import Writer

_FORMS = {
    "Question": "{0}\n",
    "Part": "\n{0} {1}\n",
    "Step": "  {0}\n{1}{2}",
    "Result": "      >> {0}\n",
    "Display": "\n    {0}\n",
    "Break": "\n",
    "Mark": "",
    "Choice": "    {0} {1}\n",
    "Image": "",
}


class TerminalWriter(Writer):
    def escape(self, text: str, language: str) -> str:
        return text

    def maths(self, node: Node, language: str) -> str:
        return plain_maths(node, language, lambda slot: self.slot(slot, language))

    def inline(self, maths: str) -> str:
        return maths.strip()

    def call(self, name: str, args: list[str]) -> str:
        return _FORMS.get(name, "{0}").format(*args)

    def grid(self, caption: str, rows: list[list[str]]) -> str:
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        lines = ["  ".join(map(str.rjust, row, widths)) for row in rows]
        return "".join(f"      {line}\n" for line in (caption, *lines) if line)

    def drawing(self, drawing: Drawing) -> str:
        return ""

    def equation(self, equation: Equation) -> str:
        rows = [[self.maths(parse(half), equation.language) for half in row] for row in equation.rows]
        indent = max(len(left) for left, _ in rows)
        return "".join(f"      {left:>{indent}}{right}\n" for left, right in rows)
