// Shows a running job's progress, and then the screen as the job has left it.
import { ask, show } from "./page.js";

const PAUSE = 300; // milliseconds

document.addEventListener("shown", async () => {
  const panel = document.querySelector("[data-job]");
  while (panel?.isConnected) {
    const job = await fetch(panel.dataset.job).then((response) => response.json()).catch(() => null);
    if (!panel.isConnected) return;
    if (job && !job.running) return finish(job);
    panel.querySelector("[data-job-text]").textContent = job ? job.text : document.body.dataset.unreachable;
    if (job?.total) Object.assign(panel.querySelector("progress"), { max: job.total, value: job.done });
    await new Promise((resolve) => setTimeout(resolve, PAUSE));
  }
});

async function finish(job) {
  const answer = await ask(location.href);
  if (answer.fault) return location.reload();
  answer.page.querySelector("main").prepend(...document.querySelectorAll("[data-flashed]"));
  show(answer);
  if (job.download) Object.assign(document.createElement("a"), { href: job.download, download: "" }).click();
}
