"""The LaTeX writer. The macros that it calls are defined in templates/layout.tex."""

from collections.abc import Iterable

from examgen.digests import digest
from examgen.drawing.scene import Shape
from examgen.markup.maths import Node, parse
from examgen.markup.text import Text
from examgen.render.document import Drawing, Equation, PageCodes, QrCode, Section, Table
from examgen.render.write import latex_text, qr
from examgen.render.write.writer import Writer

_CIRCLE = [
    1,
    *(1j**quarter * point for quarter in range(4) for point in (1 + 0.5523j, 0.5523 + 1j, 1j)),
]  # as Bézier arcs


def standalone(preamble: str, body: str) -> str:
    return f"{preamble}\n\\begin{{document}}\n{body}\\end{{document}}\n"


class LatexWriter(Writer):
    def escape(self, text: str, language: str) -> str:
        written, missing = latex_text.escape(text, language)
        self.missing |= missing
        return written

    def maths(self, node: Node, language: str) -> str:
        if node.kind == "slot":
            return self.slot(node, language)
        return latex_text.maths(node, [self.maths(child, language) for child in node.children], language)

    def inline(self, maths: str) -> str:
        return f"${maths}$"

    def call(self, name: str, args: list[str]) -> str:
        if name == "Layer":  # it is set once in a run, and found again under this name
            args = [digest(args)[:12], *args]
        return f"\\Ex{name}{{{'}{'.join(args)}}}"

    def section(self, section: Section) -> str:
        written = super().section(section)
        return self.call("Sheet", [written]) if section.is_sheet else written

    def qr_code(self, code: QrCode) -> str:
        return qr.as_numbers(code)

    def page_codes(self, codes: PageCodes) -> str:
        place = self.call("PageCodes", [self.argument(size) for size in (codes.x, codes.y, codes.size)])
        pages = enumerate(codes.codes, codes.first_page)
        return "%\n".join([place, *(self.call("PageCode", [str(page), self.qr_code(code)]) for page, code in pages)])

    def equation(self, equation: Equation) -> str:
        rows = ["&".join(self.maths(parse(half), equation.language) for half in row) for row in equation.rows]
        body = rows[0].replace("&", "", 1) if len(rows) == 1 else self.call("Rows", ["\\\\\n  ".join(rows)])
        return self.call("WideEquation" if equation.wide else "Equation", [body])

    def table(self, table: Table) -> str:
        columns = "".join(f"{'C' if table.centred else 'L'}{{{width:g}mm}}|" for width in table.widths)
        head, *rows = ["&".join(map(self.write, row)) + "\\\\\\hline\n" for row in table.rows]
        return self.call("Table", [f"|{columns}", head, "".join(rows)])

    def grid(self, caption: str, rows: list[list[str]]) -> str:
        body = "".join("&".join(row) + "\\\\\\hline\n" for row in rows)
        return self.call("Grid", [caption, "|" + "c|" * len(rows[0]), body])

    def drawing(self, drawing: Drawing) -> str:
        scene, lines, pen = drawing.scene, [], None
        for shape in scene.shapes:
            if shape.pen.width and shape.pen != pen:
                pen = shape.pen
                lines.append(f"{pen.width:g} w [{' '.join(f'{dash:g}' for dash in pen.dashes)}] 0 d")
            lines.append(_path(shape))
        labels = [
            rf"\At({at.real:.1f},{at.imag:.1f}){{{self.write(Text(markup, drawing.language, True))}}}%"
            for markup, at in scene.labels
        ]
        size = [f"{scene.width:.1f}", f"{scene.height:.1f}"]
        return self.call("Figure", [*size, "\n".join(lines), "%\n" + "\n".join(labels) + "\n"])


def _path(shape: Shape) -> str:
    """PDF's own drawing operators: TeX would spend half its time on a macro for each point."""

    def pairs(points: Iterable[complex]) -> list[str]:
        return [f"{point.real:.2f} {point.imag:.2f}" for point in points]

    if shape.radius:
        start, *arcs = pairs(shape.points[0] + shape.radius * point for point in _CIRCLE)
        path = f"{start} m " + " ".join(f"{' '.join(arcs[at : at + 3])} c" for at in range(0, 12, 3))
    else:
        start, *rest = pairs(shape.points)
        path = f"{start} m " + " ".join(f"{point} l" for point in rest)
    if shape.fill is None:
        return f"{path} {'n' if not shape.pen.width else 's' if shape.closed else 'S'}"
    return f"{shape.fill:g} g {path} {'b' if shape.pen.width else 'f'}"
