// The page layout for the embedded compiler. Each function has a twin in layout.tex.

#let small(body) = text(9pt, body)
// What cannot break across pages is laid out once, wherever it lands, and is then found in the compiler's cache.
#let piece = block.with(width: 100%, breakable: false)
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
    header: context for (student, variant, ..) in query(<margins>).map(it => it.value) {
      piece(stroke: (bottom: 0.4pt), inset: (bottom: 3pt), small[#fit(120mm, student)#h(1fr)#variant])
    },
    footer: context for (.., footer, page-word) in query(<margins>).map(it => it.value) {
      small[#fit(130mm, footer)#h(1fr)#page-word #here().page()/#counter(page).final().first()]
    },
  )
  show math.equation.where(block: true): set align(left)
  // The margins are looked up, not set: a student's name in the page style would spoil the compiler's cache.
  [#metadata((student, variant, footer, page-word))<margins>]
  body
}

// Text
#let ExBold = strong
#let ExSmall(body) = text(8pt, body)
#let ExEnglish(body) = text(lang: "en", style: "italic", body)
#let ExBreak = parbreak
#let ExJoint() = box()
#let ExDisplay(body) = align(center, math.equation(math.display(body)))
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
#let ExPart(mark, body, points) = piece(above: 1.1em, sticky: true, ExItem(strong(mark))[#body #box(small[(#points)])])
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
