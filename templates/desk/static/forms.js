// Sends forms. One that is refused, or cannot reach the desk, keeps all that was typed into it.
import { ask, clearFaults, show, showFault } from "./page.js";

document.addEventListener("submit", async (event) => {
  const form = event.target;
  if ("savesItself" in form.dataset) return;
  event.preventDefault();
  if (form.ariaBusy) return;
  if (form.method === "get" && hasUnsavedTyping(form) && !confirm(document.body.dataset.unsaved)) return;
  const data = new FormData(form, event.submitter);
  clearFaults(form);
  form.ariaBusy = "true";
  const answer = await send(form, data);
  form.ariaBusy = null;
  for (const input of form.querySelectorAll("input[type=file]")) input.value = "";
  if (answer.fault) showFault(form, answer.fault);
  else show(answer);
});

function send(form, data) {
  const address = form.getAttribute("action");
  if (form.method === "get") return ask(`${address}?${new URLSearchParams(data)}`);
  const size = [...data.values()].reduce((sum, value) => sum + (value.size ?? 0), 0);
  if (size > Number(document.body.dataset.largest)) return { fault: { field: "", text: document.body.dataset.tooLarge } };
  return ask(address, { method: "POST", body: data });
}

function hasUnsavedTyping(except) {
  const inputs = [...document.querySelectorAll("form[data-guard] input:not([type])")];
  return inputs.some((input) => input.form !== except && input.value !== input.defaultValue);
}

addEventListener("beforeunload", (event) => {
  if (hasUnsavedTyping()) event.preventDefault();
});

document.addEventListener("change", ({ target }) => {
  if (target.form && "submitOnChange" in target.form.dataset && target.value) target.form.requestSubmit();
});

document.addEventListener("shown", () => document.querySelector("form[data-submit-at-once]")?.requestSubmit());

// Files may be dropped anywhere on a screen that has a drop zone.
for (const name of ["dragover", "dragleave", "drop"]) {
  document.addEventListener(name, (event) => {
    if (!event.dataTransfer.types.includes("Files")) return;
    event.preventDefault();
    const input = document.querySelector(".drop input");
    input?.parentElement.classList.toggle("over", name === "dragover");
    if (input && name === "drop") {
      input.files = event.dataTransfer.files;
      input.form.requestSubmit();
    }
  });
}
