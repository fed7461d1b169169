// Talks to the desk, and puts its answer on the page without loading the page anew.

// Resolves to { page, address } or { fault }.
export async function ask(address, options = {}) {
  try {
    const response = await fetch(address, { ...options, headers: { "X-Desk": "1" } });
    if (response.ok) {
      const page = new DOMParser().parseFromString(await response.text(), "text/html");
      const isItsOwn = response.redirected || options.method !== "POST";
      return { page, address: isItsOwn ? response.url : location.href };
    }
    return { fault: await response.json() };
  } catch {
    return { fault: { field: "", text: document.body.dataset.unreachable } };
  }
}

// What is marked data-keep stays as it is. On the same screen, so do open folds and scrolled panes.
export function show({ page, address }) {
  const old = document.querySelector("main");
  const main = page.querySelector("main");
  const isSameScreen = new URL(address).pathname === location.pathname;
  const places = [...old.querySelectorAll(".pane[id]")].map((pane) => [pane.id, pane.scrollTop]);
  if (isSameScreen) {
    for (const fold of old.querySelectorAll("details[id][open]")) page.getElementById(fold.id)?.setAttribute("open", "");
    for (const kept of old.querySelectorAll("[data-keep]")) page.getElementById(kept.id)?.replaceWith(kept);
  }
  old.replaceWith(main);
  document.getElementById("top").replaceWith(page.getElementById("top"));
  document.title = page.title;
  for (const [id, top] of isSameScreen ? places : []) document.getElementById(id)?.scrollTo(0, top);
  if (address !== location.href) {
    history[isSameScreen ? "replaceState" : "pushState"](null, "", address);
    scrollTo(0, 0);
  }
  document.dispatchEvent(new Event("shown"));
}

// At the field that it concerns, or else at the end of the form.
export function showFault(form, { field, text }) {
  const places = [...form.querySelectorAll("[data-fault]")];
  let place = places.find((each) => each.dataset.fault === field) ?? places.find((each) => !each.dataset.fault);
  if (!place) {
    place = form.appendChild(document.createElement("p"));
    Object.assign(place, { className: "fault", role: "alert" }).dataset.fault = "";
  }
  place.textContent = text;
  place.scrollIntoView({ block: "nearest" });
  const input = field && form.elements.namedItem(field);
  if (input instanceof HTMLElement) {
    input.setAttribute("aria-invalid", "true");
    input.focus();
  }
}

export function clearFaults(form) {
  for (const place of form.querySelectorAll("[data-fault]")) place.textContent = "";
  for (const input of form.querySelectorAll("[aria-invalid]")) input.removeAttribute("aria-invalid");
}

addEventListener("popstate", () => location.reload());
