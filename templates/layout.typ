// The page layout for the embedded compiler. Each function has a twin in layout.tex.

#let small(body) = text(9pt, body)
// What cannot break across pages is laid out once, wherever it lands, and is then found in the compiler's cache.
#let piece = block.with(width: 100%, breakable: false)
// `fitted` needs a context around it, and `fit` brings its own.
#let fitted(width, body) = {
  let size = measure(body).width
  if size > width { box(scale(width / size * 100%, reflow: true, box(width: size, body))) } else { body }
}
#let fit(width, body) = context fitted(width, body)

// Language, margins and page count
#let ExPages() = context counter(page).final().first()
// `strong` can be queried, so the compiler would lay it out anew on every page.
#let simply-bold(body) = body.at("children", default: (body,)).map(
  it => if it.func() == strong { text(weight: "bold", it.body) } else { it },
).sum(default: [])
#let ExStart(language, student, variant, footer, page-word, body) = {
  set document(date: none)
  set text(font: "New Computer Modern", size: 10pt, lang: language, top-edge: 0.72em, bottom-edge: -0.24em)
  set par(justify: true, leading: 0.3em, spacing: 0.8em, linebreaks: "simple")
  set page(
    paper: "a4",
    margin: (x: 20mm, top: 24mm, bottom: 21mm),
    header-ascent: 5mm,
    footer-descent: 6mm,
    header: context for (student, variant, ..) in query(<margins>).map(it => it.value) {
      piece(stroke: (bottom: 0.4pt), inset: (bottom: 3pt), {
        let variant = fitted(90mm, small(variant))
        [#fitted(calc.min(120mm, 166mm - measure(variant).width), small(student))#h(1fr)#variant]
      })
    },
    footer: context for (.., footer, page-word) in query(<margins>).map(it => it.value) {
      fitted(130mm, small(footer))
      small[#h(1fr)#page-word #here().page()/#counter(page).final().first()]
      if query(<codes>) != () { h(6mm) }
    },
  )
  show math.equation.where(block: true): set align(left)
  // The margins are looked up, not set: a student's name in the page style would spoil the compiler's cache.
  [#metadata((student, simply-bold(variant), footer, page-word))<margins>]
  body
}
// examgen finds these marks again, to prove that nothing was lost.
#let ExMark(number) = [#metadata(number)<mark>]

// Text
#let ExBold = strong
#let ExSmall(body) = text(8pt, body)
#let ExEnglish(body) = text(lang: "en", style: "italic", body)
#let ExBreak = parbreak
#let ExJoint() = box()
#let ExDisplay(body) = align(center, math.equation(math.display(body)))
// With no leading to reach into, a formula is measured at its whole height.
#let ExLarge(body) = { show math.equation: set par(leading: 0pt); show math.frac: math.display; body }
#let ExPicture(file, width, height) = block(
  below: 1mm, image(file, width: width * 1mm, height: height * 1mm, fit: "stretch"),
)
#let ExParagraph(body) = { parbreak(); body; parbreak() }
#let ExHeading(body) = piece(above: 1.5em, sticky: true, text(12pt, strong(body)))
#let ExItem(mark, body) = piece(inset: (left: 7mm), { place(dx: -7mm, mark); body })
#let ExNewPage() = pagebreak(weak: true)
#let ExTable(widths, centred, ..cells) = align(center, {
  set text(9pt)
  set par(justify: false)
  set table.cell(breakable: false)
  table(
    columns: widths, stroke: 0.4pt, inset: (x: 1.5mm, y: 1.1mm), align: horizon + if centred { center } else { left },
    table.header(..cells.pos().slice(0, widths.len())), ..cells.pos().slice(widths.len()),
  )
})
#let ExTall(body) = box(inset: (y: 2mm), body)

// Cover
#let ExTitle(institution, course, title) = align(center, piece(below: 1.4em, {
  set par(justify: false)
((* if logo *))
  image("((( logo )))", height: 20mm, width: 80mm, fit: "contain")
((* endif *))
  block(text(12pt, institution))
  block(text(12pt, course))
  block(above: 1.2em, text(17pt, strong(title)))
}))
#let ExFacts(body) = piece( below: 1.4em, align(center, par(justify: false, body)))
#let ExFact(name, value) = box(inset: (x: 1em))[*#name:* #value]
#let ExField(name, value) = piece(height: 6.5mm, {
  place(bottom, dy: -0.6mm, strong(name))
  place(bottom, dx: 58mm, dy: -0.6mm, fit(111mm, text(12pt, value)))
  place(bottom + right, line(length: 112mm, stroke: 0.3pt))
})

// Questions
#let ExQuestion(title, points) = piece(above: 1.8em, sticky: true, stroke: (bottom: 0.8pt), inset: (bottom: 3pt), {
  set par(justify: false)
  grid(columns: (120mm, 1fr), align: (bottom + left, bottom + right), text(12pt, strong(title)), points)
})
// The compact layout needs no closer lines here, as it does in layout.tex.
#let ExCompact() = none
// A statement stays on its figure's page, unless it is very long.
#let ExWithNext(body) = context block(
  width: 100%, sticky: true, breakable: measure(body, width: 170mm).height > 100mm, body,
)
#let ExPart(mark, body, points) = piece(above: 1.1em, sticky: true, ExItem(fit(6.3mm, strong(mark)))[#body #box(small[(#points)])])
#let ExBoxes(boxes, more) = block(spacing: 0.5em, inset: (left: 7mm, right: -3mm), breakable: false, sticky: more == 1, {
  let each = boxes.at("children", default: (boxes,))
  grid(columns: each.len(), align: bottom, ..each)
})
#let answer(width, caption, body) = block(width: width + 2mm, inset: (right: 2mm), {
  set par(justify: false)
  block(below: 2pt, ExSmall(caption))
  block(width: 100%, stroke: 0.4pt, inset: (x: 2mm, y: 2.6mm), body)
})
#let ExBox(caption, symbol, unit) = answer(53mm, caption, [#symbol#h(1fr)#unit])
#let ExWideBox(caption, body) = answer(163mm, caption, fit(159mm, body))
// The options of a multiple choice, one under another.
#let ExChoices(body) = piece(above: 0.7em, inset: (left: 7mm), { set par(justify: false); set block(spacing: 0.55em); body })
#let ExChoice = ExItem
#let ExOption(body) = [#body#h(2em)]
#let ExFormulaRoom(body) = box(inset: (y: 1.7mm), body)
// With an answer page, a part only names its answers.
#let ExAsked(body) = piece(above: 0.6em, inset: (left: 7mm), par(justify: false, leading: 0.45em, small(body)))
#let ExAnswer(body) = [#box[#box(square(size: 1.1mm, fill: black), baseline: -0.4mm)#h(1.2mm)#body]#h(4mm, weak: true)]
// At least `wanted` mm, and then the rest of the page. It must not ask where it stands: the answer would depend on
// every working space before it, and the compiler gives up on such a chain after five tries.
#let ExWorkingSpace(label, wanted) = {
  let label = pad(2mm, ExSmall(emph(label)))
  let frame = block.with(width: 100%, above: 3mm, stroke: 0.2pt)
  if wanted == 0 {
    block(height: 1fr, above: 3mm, layout(room => if room.height > 20mm { frame(height: room.height, label) }))
  } else {
    // The label's row and the first empty one stay together, so that no frame starts in the last 20 mm of a page.
    let further = block(height: calc.max(wanted - 20, 0) * 1mm)
    frame(grid(columns: 100%, rows: (7mm, 13mm, auto, 1fr), grid.header(label), none, further))
  }
}

// Worked steps
// The three pieces are not nested in one block, so that an explanation is laid out once for the whole class.
#let ExStep(body, work, results) = {
  piece(inset: (left: 7mm), sticky: work != [] or results != [], body)
  set block(sticky: results != [])
  work
  set block(sticky: false)
  results
}
#let ExEquation(equation) = piece(above: 0.6em, inset: (left: 12mm), equation)
#let ExWideEquation(equation) = ExEquation(fit(158mm, equation))
#let ExResult(answer, accepted, points) = piece(above: 0.6em, inset: (left: 12mm), {
  show math.frac: math.display
  box(stroke: 0.8pt, inset: 4pt, answer)
  small[#h(1em)#accepted#h(1fr)#strong(box(points))]
})

// Figures, in millimetres from the upper left corner
#let ExFigure(width, height, shapes, ..labels) = align(center, piece(width: width * 1mm, height: height * 1mm, {
  set text(9pt)
  place(image(bytes(shapes), format: "svg", width: 100%, height: 100%))
  for (x, y, body) in labels.pos() {
    place(center + horizon, dx: (x - width / 2) * 1mm, dy: (y - height / 2) * 1mm, body)
  }
}))
// An instructor's picture file.
#let ExImage(file, width, height) = align(center, piece(
  width: width * 1mm, image(file, width: width * 1mm, height: height * 1mm, fit: "stretch"),
))
// A problem's table.
#let ExGrid(caption, columns, ..cells) = piece(above: 0.9em, align(center, {
  set text(9pt)
  set par(justify: false)
  if caption != [] { block(below: 0.5em, caption) }
  fit(170mm, table(columns: columns, stroke: 0.4pt, inset: (x: 1.5mm, y: 1.2mm), align: center + horizon, ..cells))
}))

// Sheets: the answer page and the marking key. The arguments are x, y, width and height in mm from the top left.
#let ExSheet(body) = page(paper: "a4", flipped: false, margin: 0mm, header: none, footer: none, foreground: none, body)
#let ExLayer(body) = place(block(width: 210mm, height: 297mm, body))
#let put(x, y, body) = place(dx: x * 1mm, dy: y * 1mm, body)
#let shrunk(factor, body) = if factor < 1 { scale(factor * 100%, reflow: true, body) } else { body }
// Rows of plain text, each `pitch` high.
#let ExColumn(x, y, pitch, size, weight, rows) = put(x, y, {
  set par(justify: false, leading: 0pt)
  text(size * 1pt, weight: weight, top-edge: pitch * 0.5mm + 0.24em, bottom-edge: 0.24em - pitch * 0.5mm, rows)
})
#let ExRow(body) = body + linebreak()
// `share` is how much of the spare width stays on the left.
#let ExLine(x, y, width, height, size, share, body) = context {
  let body = text(size * 1pt, body)
  let own = measure(body)
  let factor = calc.min(1, width * 1mm / (own.width + 0.01pt), height * 1mm / (own.height + 0.01pt))
  let spare = (x: width - own.width.mm() * factor, y: height - own.height.mm() * factor)
  put(x + share * spare.x, y + spare.y / 2, shrunk(factor, block(width: own.width + 0.01pt, body)))
}
#let ExStack(first, second) = box(stack(spacing: 0.24em, first, second))
// Text that is too tall is set wider, and then shrunk.
#let ExLines(x, y, width, height, size, body) = context {
  let body = { set par(justify: false, leading: 0.24em, spacing: 0.24em); text(size * 1pt, body) }
  let wider = 1
  let own = measure(body, width: width * 1mm)
  while own.height.mm() > height * wider {
    wider *= 1.1
    own = measure(body, width: width * wider * 1mm)
  }
  put(x, y + (height - own.height.mm() / wider) / 2, shrunk(1 / wider, block(width: width * wider * 1mm, body)))
}
#let ExShade(x, y, width, height, lightness) = put(
  x, y, rect(width: width * 1mm, height: height * 1mm, fill: luma(lightness * 100%)),
)
#let ExFrame(x, y, width, height, mark) = put(x, y, rect(width: width * 1mm, height: height * 1mm, stroke: 0.25mm, mark))
((* if logo *))
#let ExLogo(x, y, width, height) = put(
  x, y, image("((( logo )))", width: width * 1mm, height: height * 1mm, fit: "contain"),
)
((* endif *))

// A QR code of 21 by 21 squares, centred on x, y. `dark` is an SVG path through the rows of dark squares.
#let ExCode(x, y, size, dark) = {
  let svg = "<svg xmlns='http://www.w3.org/2000/svg' viewBox='-4 -4 29 29'><path fill='#fff' d='M-4-4h29v29h-29z'/>"
  let side = size * 29 / 21
  svg += "<path fill='none' stroke='#000' transform='translate(0 .5)' d='" + dark + "'/></svg>"
  put(x - side / 2, y - side / 2, image(bytes(svg), format: "svg", width: side * 1mm))
}
// The other pages of a scannable paper have a code in the lower right corner; the text ends above it.
#let ExPageCodes(x, y, size, first-page, codes, body) = {
  set page(margin: (bottom: 25mm), footer-descent: 10mm, foreground: context for found in query(<codes>) {
    let dark = found.value.at(here().page() - first-page, default: none)
    if dark != none { place(top + left, ExCode(x, y, size, dark)) }
  })
  [#metadata(codes.split(";"))<codes>]
  body
}
