// The student table. Every value goes in as text, never as HTML.
const data = JSON.parse(document.getElementById("data").textContent);
const [rows, search, more] = ["rows", "search", "more"].map(id => document.getElementById(id));
const PAGE = 500;
const opened = new Set();
let shown = PAGE;

const fold = text => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase().replace(/ı/g, "i");
const number = value => value === null ? "" : String(Math.round(value * 100) / 100).replace(".", data.mark);
const haystacks = data.students.map(row => fold([...row.slice(0, 3), data.states[row.at(-1)]].join(" ")));

function cell(row, text, className = "") {
  return Object.assign(row.insertCell(), { textContent: text, className });
}

function detail(index) {
  const table = document.getElementById("detail").content.firstElementChild.cloneNode(true);
  for (const item of data.items) {
    if (item.dealt && !item.dealt[index]) continue;
    const row = table.tBodies[0].insertRow();
    const [status, word] = data.statuses[item.status[index]];
    const expected = item.numeric ? item.expected[index].replace(".", data.mark) : item.expected[index];
    cell(row, item.id);
    cell(row, item.typed[index].slice(0, 200));
    cell(row, `${expected} ${item.unit}`);
    cell(row, word).prepend(Object.assign(document.createElement("i"), { className: status }));
    cell(row, status === "not_chosen" ? "" : `${number(item.points[index])} / ${number(item.worth)}`, "n");
    cell(row, item.notes[item.note[index]]);
  }
  const holder = Object.assign(document.createElement("tr"), { className: "detail" });
  Object.assign(holder.insertCell(), { colSpan: data.students[index].length }).append(table);
  return holder;
}

function setOpen(row, index, open) {
  row.setAttribute("aria-expanded", open);
  if (open) row.after(detail(index));
  else if (opened.has(index)) row.nextElementSibling.remove();
  opened[open ? "add" : "delete"](index);
}

function addStudent(index) {
  const student = data.students[index];
  const row = Object.assign(rows.insertRow(), { className: "student" });
  student.slice(0, 3).forEach(text => cell(row, text));
  student.slice(3, -1).forEach(value => cell(row, number(value), "n"));
  cell(row, data.states[student.at(-1)]);
  if (student.at(-2) === null || !data.items.length) return;
  row.tabIndex = 0;
  row.onclick = () => setOpen(row, index, !opened.has(index));
  row.onkeydown = event => { if (event.key === "Enter") row.click(); };
  setOpen(row, index, opened.has(index));
}

function draw() {
  const words = fold(search.value).split(/\s+/);
  const found = [...haystacks.keys()].filter(index => words.every(word => haystacks[index].includes(word)));
  rows.replaceChildren();
  found.slice(0, shown).forEach(addStudent);
  more.hidden = found.length <= shown;
}

search.oninput = () => { shown = PAGE; draw(); };
more.onclick = () => { shown += PAGE; draw(); };
window.onbeforeprint = () => { shown = Infinity; draw(); };
draw();
