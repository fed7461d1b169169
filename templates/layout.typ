// The page layout for the embedded compiler. Each function has a twin in layout.tex.

#let small(body) = text(9pt, body)
#let fit(width, body) = context {
  let size = measure(body).width
  if size > width { box(scale(width / size * 100%, reflow: true, box(width: size, body))) } else { body }
}

// Language, margins and page count
#let ExPages() = context counter(page).final().first()
#let ExStart(language, student, variant, footer, page-word, body) = {
  set document(date: none)
  set text(font: "New Computer Modern", size: 10pt, lang: language, top-edge: 0.72em, bottom-edge: -0.24em)
  set par(justify: true, leading: 0.3em, spacing: 0.8em, linebreaks: "simple")
  set page(
    paper: "a4",
    margin: (x: 20mm, top: 24mm, bottom: 21mm),
    header-ascent: 5mm,
    footer-descent: 6mm,
    header: block(width: 100%, stroke: (bottom: 0.4pt), inset: (bottom: 3pt), small[#fit(120mm, student)#h(1fr)#variant]),
    footer: small[#fit(130mm, footer)#h(1fr)#page-word #context [#here().page()/#counter(page).final().first()]],
  )
  show math.equation.where(block: true): set align(left)
  body
}

// Text
#let ExBold = strong
#let ExSmall(body) = text(8pt, body)
#let ExEnglish(body) = text(lang: "en", style: "italic", body)
#let ExBreak = parbreak
#let ExJoint() = box()
#let ExDisplay(body) = align(center, math.equation(math.display(body)))
#let ExParagraph(body) = block(width: 100%, body)
#let ExHeading(body) = block(above: 1.5em, sticky: true, text(12pt, strong(body)))
#let ExItem(mark, body) = grid(columns: (7mm, 1fr), mark, body)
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
#let ExTitle(institution, course, title) = align(center, block(below: 1.4em, {
  set par(justify: false)
((* if logo *))
  image("((( logo )))", height: 20mm, width: 80mm, fit: "contain")
((* endif *))
  block(text(12pt, institution))
  block(text(12pt, course))
  block(above: 1.2em, text(17pt, strong(title)))
}))
#let ExFacts(body) = block(width: 100%, below: 1.4em, align(center, par(justify: false, body)))
#let ExFact(name, value) = box(inset: (x: 1em))[*#name:* #value]
#let ExField(name, value) = grid(
  columns: (52mm, 1fr), rows: 6.5mm, align: bottom, inset: (bottom: 0.6mm),
  strong(name), grid.cell(stroke: (bottom: 0.3pt), fit(117mm, text(12pt, value))),
)

// Questions
#let ExQuestion(title, points) = block(above: 1.8em, sticky: true, stroke: (bottom: 0.8pt), inset: (bottom: 3pt), {
  set par(justify: false)
  grid(columns: (120mm, 1fr), align: (bottom + left, bottom + right), text(12pt, strong(title)), points)
})
#let ExPart(mark, body, points) = block(above: 1.1em, sticky: true, ExItem(strong(mark))[#body #box(small[(#points)])])
#let ExBoxes(boxes) = block(spacing: 0.5em, inset: (left: 7mm, right: -3mm), breakable: false, boxes)
#let answer(width, caption, body) = box(width: width + 2mm, inset: (right: 2mm), {
  set par(justify: false)
  block(below: 2pt, ExSmall(caption))
  block(width: 100%, stroke: 0.4pt, inset: (x: 2mm, y: 2.6mm), body)
})
#let ExBox(caption, symbol, unit) = answer(53mm, caption, [#symbol#h(1fr)#unit])
#let ExWideBox(caption, body) = answer(163mm, caption, fit(159mm, body))
#let ExOption(body) = [#body#h(2em)]
#let ExFormulaRoom(body) = box(inset: (y: 1.7mm), body)
// The rest of the page, and further pages until there are `wanted` mm.
#let ExWorkingSpace(label, wanted) = context {
  let frame = block(width: 100%, height: 1fr, above: 3mm, stroke: 0.2pt, inset: 2mm, ExSmall(emph(label)))
  let left = 297mm - 21mm - 5mm - here().position().y
  if left > 20mm { frame } else { left = 0mm }
  for _ in range(calc.ceil((wanted * 1mm - left) / 252mm)) { pagebreak(); frame }
}

// Worked steps
#let ExStep(body, work, results) = block(width: 100%, inset: (left: 7mm), breakable: false, { body; work; results })
#let ExEquation(equation) = block(above: 0.6em, inset: (left: 5mm), equation)
#let ExWideEquation(equation) = ExEquation(fit(158mm, equation))
#let ExResult(answer, accepted, points) = grid(
  columns: (5mm, auto, 1fr, auto), align: horizon,
  none, block(stroke: 0.8pt, inset: 4pt, answer), pad(x: 1em, small(accepted)), small(strong(points)),
)

// Figures, in millimetres from the upper left corner
#let ExFigure(width, height, shapes, ..labels) = align(center, block(width: width * 1mm, height: height * 1mm, {
  set text(9pt)
  place(image(bytes(shapes), format: "svg", width: 100%, height: 100%))
  for (x, y, body) in labels.pos() {
    place(center + horizon, dx: (x - width / 2) * 1mm, dy: (y - height / 2) * 1mm, body)
  }
}))
