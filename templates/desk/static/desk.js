// Each module listens on the document, so that it also serves a page that has been swapped in.
import "./forms.js";
import "./keyboard.js";
import "./compose.js";
import "./job.js";

document.addEventListener("input", ({ target }) => {
  if (!target.dataset.filters) return;
  const wanted = plain(target.value);
  for (const row of document.getElementById(target.dataset.filters).tBodies[0].rows) {
    row.hidden = !plain(row.textContent).includes(wanted);
  }
});

// Without case and accents, so that "isik" finds "Işık".
function plain(text) {
  return text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase().replaceAll("ı", "i").trim();
}

document.dispatchEvent(new Event("shown"));
