// Typing, checking and marking without the mouse.

const boxesOf = (form) => [...form.querySelectorAll("input:not([type])")];

function goTo(input) {
  input?.focus();
  input?.select?.();
}

document.addEventListener("shown", () => goTo(document.querySelector("[autofocus]")));

document.addEventListener("input", ({ target }) => {
  target.classList.toggle("changed", target.value !== target.defaultValue);
});

document.addEventListener("keydown", (event) => {
  const form = event.target.form;
  const isInBox = event.target.matches("input:not([type])");
  if (event.key === "Enter" && event.repeat) return event.preventDefault(); // a held key must not accept unseen screens
  if (isInBox && "enterMovesOn" in form.dataset) moveThroughAnswers(event, form);
  else if (isInBox && "arrows" in form.dataset) moveThroughReadings(event, form);
  else pressShortcut(event);
});

// Enter goes to the next box, and from the last one saves. Ctrl+Enter saves at once.
function moveThroughAnswers(event, form) {
  const step = { Enter: event.shiftKey ? -1 : 1, ArrowDown: 1, ArrowUp: -1 }[event.key];
  if (!step) return;
  event.preventDefault();
  const boxes = boxesOf(form);
  const next = boxes[boxes.indexOf(event.target) + step];
  const answers = document.getElementById("answers");
  const isSameStudent = answers && form !== answers && boxes.every((box) => box.value === box.defaultValue);
  if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) form.requestSubmit();
  else if (next) goTo(next);
  else if (step > 0 && isSameStudent) goTo(boxesOf(answers)[0]);
  else if (step > 0 && event.key === "Enter") form.requestSubmit();
}

// The arrows go through the grid. Sideways they do so only while the whole reading is selected, or there is none.
// Enter after a correction goes on too: as a habit from typing answers, it would accept the readings not yet looked at.
function moveThroughReadings(event, form) {
  const box = event.target;
  const columns = getComputedStyle(form.querySelector(".readings")).gridTemplateColumns.split(" ").length;
  const isWhole = box.selectionEnd - box.selectionStart === box.value.length;
  const steps = { ArrowDown: columns, ArrowUp: -columns, ...(isWhole && { ArrowRight: 1, ArrowLeft: -1 }) };
  const boxes = boxesOf(form);
  if (box.value !== box.defaultValue && box !== boxes.at(-1)) steps.Enter = 1;
  if (!(event.key in steps) || event.shiftKey) return;
  event.preventDefault();
  if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) form.requestSubmit();
  else goTo(boxes[boxes.indexOf(box) + steps[event.key]]);
}

// Page Up and Page Down work alone, and the other keys with Alt. AltGr, which types signs, is Ctrl+Alt on Windows.
function pressShortcut(event) {
  if (event.ctrlKey || !(event.altKey || event.code.startsWith("Page"))) return;
  const control = document.querySelector(`[data-key="${event.code}"]`);
  if (!control) return;
  event.preventDefault();
  control.click();
}
