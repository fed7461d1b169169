"""The Typst writer. The functions that it calls are defined in templates/layout.typ."""

import re
from collections.abc import Callable

from examgen.drawing.scene import Scene, Shape
from examgen.markup.maths import FENCES, FUNCTIONS, Node, parse
from examgen.markup.numbers import DECIMAL_MARK
from examgen.markup.text import Text, one_line
from examgen.markup.unit_names import Place, pieces
from examgen.render.document import Document, Drawing, Equation, PageCodes, QrCode, Section, Table
from examgen.render.write import qr
from examgen.render.write.writer import Writer

# Blocks go through `eval`, a line each. They then carry no position in the file, so that the compiler
# finds the blocks that students share in its cache.
RUNNER = "run.typ"
RUNNER_SOURCE = """#import "layout.typ"
#import "layout.typ": *
#let scope = dictionary(layout)
#let run(lines) = lines.split("\\n").map(line => eval(line, mode: "markup", scope: scope)).join()
// What the pages were printed from, for the proof. The keywords are a document's only way to hand it over.
#let report = context {
  let notes = (counter(page).final().first(),)
  let (last, number) = (0, 0)
  for mark in query(<mark>) {
    let at = mark.location().position()
    if at.page != last { (last, number) = (at.page, counter(page).at(mark.location()).first()) }
    notes += (mark.value, at.page, number, int(0mm <= calc.min(at.x, at.y) and calc.max(at.x, at.y) <= 297mm))
  }
  set document(keywords: "proof " + json.encode(notes, pretty: false))
}
"""
_SIGNS = {",": r"\,", ";": r"\;", "/": r"\/", ".": r"\.", "′": "'", "∫": "integral", "∑": "sum", "%": '"%"'}
_UNIT_FORMS = {Place.ON_LINE: '"%s"', Place.RAISED: '^("%s")', Place.UNDER_ROOT: 'sqrt("%s")'}
_AS_TEXT = {"=": "\u00a0=\u00a0", "…": "…"}
_BEYOND_LATIN = re.compile("[^\x00-\u017f’]")
_WORDLIKE = re.compile(r"[^\"\x00]")


def _string(text: str) -> str:
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"') + '"'


def _unit(text: str, language: str) -> str:
    if text in ("deg", "%"):
        return '"°"' if text == "deg" else '"%"'
    written = [_UNIT_FORMS[place] % name.replace("-", "−") for place, name in pieces(text, language)]
    return "".join(['"\u202f"', *written]).replace('""', "") if written else ""


def _row(parts: list[str]) -> str:
    """Pieces are kept apart by a space, except beside a string, where Typst would print it."""
    written = ""
    for piece in filter(None, parts):
        apart = written and _WORDLIKE.match(written[-1]) and _WORDLIKE.match(piece)
        if written.endswith('"') and piece.startswith('"'):  # one string is quicker to set than two
            written = written[:-1] + piece[1:]
        else:
            written += f" {piece}" if apart else piece
    return written


class TypstWriter(Writer):
    def __init__(self, can_print: Callable[[str], bool]) -> None:
        super().__init__()
        self._can_print = can_print

    def escape(self, text: str, language: str) -> str:
        text = one_line(text)
        for char in set(_BEYOND_LATIN.findall(text)):
            if not self._can_print(char):
                self.missing.add(char)
                text = text.replace(char, "?")
        return f"#{_string(text)};" if text else ""

    def maths(self, node: Node, language: str) -> str:
        inner = [self.maths(child, language) for child in node.children]
        match node.kind:
            case "row":
                return _row(inner)
            case "number":
                return _string(node.text.replace(".", DECIMAL_MARK[language]))
            case "word":
                return node.text if node.text in FUNCTIONS else _string(node.text)
            case "unit":
                return _unit(node.text, language)
            case "slot":
                return self.slot(node, language)
            case "frac" | "sqrt" | "bar":
                if node.kind == "frac":  # a fraction within a fraction keeps its size
                    inner = [f"display({part})" if "frac(" in part else part for part in inner]
                return f"{'macron' if node.kind == 'bar' else node.kind}({','.join(i or '#none' for i in inner)})"
            case "script":
                base = inner[0] or '""'
                return base + "".join(f"{mark}({text})" for mark, text in zip("_^", inner[1:], strict=True) if text)
            case "fence":
                return f"abs({inner[0]})" if node.text == "|" else node.text + inner[0] + FENCES[node.text]
        return _SIGNS.get(node.text, node.text)

    def inline(self, maths: str) -> str:
        return f"${maths}$"

    def running_maths(self, node: Node, language: str) -> str:
        """In `L = 5 m` only the symbol is set as maths: text looks the same, and is far quicker."""
        nodes = [
            child.children[0] if len(child.children) == 1 and child.kind == "row" else child for child in node.children
        ]
        start = len(nodes)
        while start and (nodes[start - 1].kind in ("slot", "space") or nodes[start - 1].text in ("=", "…")):
            start -= 1
        if not any(child.kind == "slot" for child in nodes[start:]):
            return super().running_maths(node, language)
        tail = "".join(
            self.slot(n, language, True) if n.kind == "slot" else _AS_TEXT.get(n.text, "\u00a0") for n in nodes[start:]
        )
        head = super().running_maths(Node("row", "", tuple(nodes[:start])), language) if start else ""
        return f'#box({head});#"{tail}";' if head else f'#"{tail}";'

    def wrapped(self, written: str) -> str:
        return f"[{written}]"

    def call(self, name: str, args: list[str]) -> str:
        return f"#Ex{name}({', '.join(args)});"

    def start(self, language: str, margins: list[str]) -> str:
        return f'#import "{RUNNER}": *\n#show: ExStart.with("{language}", {", ".join(margins)})'

    def body(self, document: Document) -> str:
        return super().body(document) + "#report\n"

    def section(self, section: Section) -> str:
        written = f"run({_string(super().section(section))})"
        return f"#ExSheet({written})" if section.is_sheet else f"#{written}"

    def data(self, text: str) -> str:
        return _string(text)

    def qr_code(self, code: QrCode) -> str:
        return f'"{qr.as_svg_path(code)}"'

    def page_codes(self, codes: PageCodes) -> str:
        paths = _string(";".join(map(qr.as_svg_path, codes.codes)))
        return f"#show: ExPageCodes.with({codes.x:g}, {codes.y:g}, {codes.size:g}, {codes.first_page}, {paths})"

    def equation(self, equation: Equation) -> str:
        rows = ["&".join(self.maths(parse(half), equation.language) for half in row) for row in equation.rows]
        return self.call("WideEquation" if equation.wide else "Equation", ["$ " + " \\ ".join(rows) + " $"])

    def table(self, table: Table) -> str:
        widths = "".join(f"{width:g}mm," for width in table.widths)
        cells = [self.argument(cell) for row in table.rows for cell in row]
        return self.call("Table", [f"({widths})", str(table.centred).lower(), *cells])

    def grid(self, caption: str, rows: list[list[str]]) -> str:
        return self.call("Grid", [caption, str(len(rows[0])), *(cell for row in rows for cell in row)])

    def drawing(self, drawing: Drawing) -> str:
        scene = drawing.scene
        labels = [
            f"({at.real:.1f}, {scene.height - at.imag:.1f}, {self.argument(Text(markup, drawing.language, True))})"
            for markup, at in scene.labels
        ]
        return self.call("Figure", [f"{scene.width:.1f}", f"{scene.height:.1f}", _string(_svg(scene)), *labels])


def _svg(scene: Scene) -> str:
    """The shapes as one picture, which Typst reads far faster than its own curves."""
    size = f"{scene.width:.1f} {scene.height:.1f}"
    runs: list[list[Shape]] = []
    for shape in scene.shapes:  # unfilled neighbours with one pen make one path
        if runs and shape.fill is None and runs[-1][0].fill is None and runs[-1][0].pen == shape.pen:
            runs[-1].append(shape)
        else:
            runs.append([shape])
    paths = "".join(f"<path d='{''.join(_outline(s, scene.height) for s in run)}'{_style(run[0])}/>" for run in runs)
    return (
        f"<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 {size}' fill='none' stroke-linejoin='round'>"
        f"{paths}</svg>"
    )


def _outline(shape: Shape, height: float) -> str:
    if radius := round(shape.radius, 2):  # so that two radii make the chord exactly
        centre, half = shape.points[0], f"a{radius:.2f} {radius:.2f} 0 1 0 "
        return (
            f"M{centre.real - radius:.2f} {height - centre.imag:.2f}{half}{2 * radius:.2f} 0{half}{-2 * radius:.2f} 0Z"
        )
    return "M" + "L".join([f"{p.real:.2f} {height - p.imag:.2f}" for p in shape.points]) + "Z" * shape.closed


def _style(shape: Shape) -> str:
    style = "" if shape.fill is None else f" fill='#{f'{round(255 * shape.fill):02x}' * 3}'"
    style += f" stroke='#000' stroke-width='{shape.pen.width}'" if shape.pen.width else ""
    return style + (f" stroke-dasharray='{' '.join(map(str, shape.pen.dashes))}'" if shape.pen.dashes else "")
