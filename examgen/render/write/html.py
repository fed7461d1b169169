"""Text as HTML, with its maths left to MathJax."""

import html

from examgen.markup.maths import FUNCTIONS, Node
from examgen.markup.text import one_line
from examgen.render.document import Drawing
from examgen.render.write import latex_text
from examgen.render.write.writer import Writer

_FORMS = {
    "Bold": "<strong>{0}</strong>",
    "English": '<em lang="en">{0}</em>',
    "Display": '<span style="display:block;text-align:center">{0}</span>',
    "Paragraph": "<p>{0}</p>",
    "Break": "<br>",
}
_CELL = '<td style="border:1px solid #888;padding:2px 8px;text-align:center">{}</td>'
_ENTITIES = {ord(char): f"&#{ord(char)};" for char in "\\{}"}  # so that no text is read as a Moodle answer box


class HtmlWriter(Writer):
    def escape(self, text: str, language: str) -> str:
        return html.escape(one_line(text)).translate(_ENTITIES)

    def maths(self, node: Node, language: str) -> str:
        if node.kind == "slot":
            return self.slot(node, language)
        if node.kind == "word" and node.text not in FUNCTIONS:  # MathJax has none of LaTeX's text commands
            return rf"\text{{{one_line(node.text)}}}"
        return latex_text.maths(node, [self.maths(child, language) for child in node.children], language)

    def inline(self, maths: str) -> str:
        return rf"\({html.escape(maths, quote=False)}\)"

    def call(self, name: str, args: list[str]) -> str:
        return _FORMS[name].format(*args)

    def grid(self, caption: str, rows: list[list[str]]) -> str:
        body = "".join(f"<tr>{''.join(_CELL.format(cell) for cell in row)}</tr>" for row in rows)
        return f'<p>{caption}</p><table style="border-collapse:collapse;margin-bottom:1em">{body}</table>'

    def drawing(self, drawing: Drawing) -> str:
        raise TypeError("HTML shows a figure as a picture file, which the caller places")
