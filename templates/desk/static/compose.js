// The Compose screen: each change is saved by itself, and the sample follows.
import { ask, clearFaults, show, showFault } from "./page.js";

const PAUSE = 400; // milliseconds without typing before a save
let timer = null;
let queue = Promise.resolve(); // each save needs the version that the last one wrote
let waiting = 0;

const examForm = () => document.querySelector("form[data-saves-itself]");

document.addEventListener("input", ({ target }) => {
  if (!target.form || target.form !== examForm()) return;
  document.getElementById("saved").textContent = "";
  clearTimeout(timer);
  if ("rebuilds" in target.dataset) save("", true);
  else timer = setTimeout(() => save("", false), PAUSE);
});

document.addEventListener("submit", (event) => {
  if (event.target !== examForm()) return;
  event.preventDefault();
  const action = event.submitter?.value ?? "";
  // A second click on the same page would name a question by a place that the first has changed.
  if (!examForm().inert || action.startsWith("add:")) save(action, Boolean(action));
});

// A link waits for what is still to be saved.
document.addEventListener("click", async (event) => {
  const link = event.target.closest("a[href]");
  if (!link || !(timer || waiting)) return;
  event.preventDefault();
  if (timer) save("", false);
  await queue;
  if (!document.querySelector("#saved.not")) location.href = link.href;
});

addEventListener("beforeunload", (event) => {
  if (timer || waiting || document.querySelector("#saved.not")) event.preventDefault();
});

function save(action, rebuilds) {
  clearTimeout(timer);
  timer = null;
  waiting += 1;
  if (rebuilds) examForm().inert = true;
  queue = queue.then(() => send(action, rebuilds)).finally(() => (waiting -= 1));
}

async function send(action, rebuilds) {
  const form = examForm();
  const body = new FormData(form);
  body.set("action", action);
  const answer = await ask(form.getAttribute("action"), { method: "POST", body });
  if (rebuilds) form.inert = false;
  clearFaults(form);
  if (answer.fault) {
    Object.assign(document.getElementById("saved"), { className: "saved not", textContent: form.dataset.notSaved });
    return showFault(form, answer.fault);
  }
  if (rebuilds) {
    show(answer);
    if (action.startsWith("add:")) [...document.querySelectorAll(".question")].at(-1).scrollIntoView({ block: "nearest" });
  } else {
    for (const part of form.querySelectorAll("[data-live]")) part.replaceWith(answer.page.getElementById(part.id));
    document.querySelector(".exam-name").replaceWith(answer.page.querySelector(".exam-name"));
  }
  for (const fault of examForm().querySelectorAll(".fault:not(:empty)")) {
    examForm().elements.namedItem(fault.dataset.fault)?.setAttribute?.("aria-invalid", "true");
  }
  repeatUnseenFault();
  showSample();
}

// A fault may stand far from the field that caused it, as a group's does.
function repeatUnseenFault() {
  const fault = examForm().querySelector(".fault:not(:empty)");
  const { top, bottom } = fault?.getBoundingClientRect() ?? {};
  const isSeen = top >= document.querySelector(".pane-head").getBoundingClientRect().bottom && bottom <= innerHeight;
  Object.assign(document.getElementById("why-not"), { textContent: fault?.textContent, hidden: !fault || isSeen });
}

async function showSample() {
  const panel = document.querySelector("[data-source]:not([hidden])");
  const version = document.getElementById("version").value;
  if (!panel || panel.dataset.version === version) return;
  panel.dataset.version = version;
  panel.ariaBusy = "true";
  const answer = await ask(panel.dataset.source);
  if (panel.dataset.version !== version) return;
  panel.ariaBusy = null;
  if (answer.fault) panel.dataset.version = "";
  panel.replaceChildren(...(answer.fault ? [answer.fault.text] : answer.page.body.children));
}

document.addEventListener("click", ({ target }) => {
  if (target.matches("[role=tab]")) {
    for (const tab of target.parentElement.children) {
      tab.ariaSelected = String(tab === target);
      document.getElementById(tab.getAttribute("aria-controls")).hidden = tab !== target;
    }
    showSample();
  } else if (target.matches("[data-topic]")) {
    const topic = target.dataset.topic;
    for (const chip of target.parentElement.children) chip.ariaPressed = String(chip === target);
    for (const card of document.querySelectorAll("[data-of-topic]")) card.hidden = Boolean(topic) && card.dataset.ofTopic !== topic;
  }
});

// A problem with no figure.
document.addEventListener("error", ({ target }) => target.matches?.(".figure img") && target.remove(), true);
