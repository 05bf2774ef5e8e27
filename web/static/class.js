// The threshold, the pseudonyms, the graphs and printing, in a plagiarism report.
// The offline report embeds this file, so it imports nothing.

/** Each arrow key is a change, so a live page waits so long for a pause before it loads anew. */
const PAUSE_MILLISECONDS = 400;

const isLive = !document.querySelector(".view");
/** @param {string} selector */
const inputs = (selector) => /** @type {NodeListOf<HTMLInputElement>} */ (document.querySelectorAll(selector));

/** @param {string} threshold */
function showThreshold(threshold) {
  for (const slider of inputs("[data-threshold]")) {
    slider.value = threshold;
    slider.nextElementSibling?.replaceChildren(Number(threshold).toFixed(2));
  }
  for (const element of document.querySelectorAll("[data-score]")) {
    element.classList.toggle("below", Number(element.getAttribute("data-score")) < Number(threshold));
  }
  const limit = document.querySelector(".limit");
  limit?.setAttribute("transform", `translate(${Number(threshold) * Number(limit.getAttribute("data-width"))})`);
}

/** @param {"flagged" | "score"} kind */
function showClusters(kind) {
  for (const clusters of document.querySelectorAll("[data-clusters]")) {
    clusters.toggleAttribute("hidden", clusters.getAttribute("data-clusters") !== kind);
  }
}

/** @param {ParentNode} root */
function swapLabels(root) {
  for (const label of root.querySelectorAll("[data-alias]")) {
    const text = label.textContent ?? "";
    label.textContent = label.getAttribute("data-alias");
    label.setAttribute("data-alias", text);
  }
}

/** @param {boolean} shown */
function swapNames(shown) {
  for (const box of inputs("[data-pseudonyms]")) box.checked = shown;
  for (const notice of document.querySelectorAll("[data-unmasked]")) notice.toggleAttribute("hidden", !shown);
  swapLabels(document);
}

/**
 * Has the server show the page with another choice, and then gives the control its focus back.
 * @param {"threshold" | "pseudonyms"} name
 * @param {string} value
 */
function choose(name, value) {
  const url = new URL(location.href);
  url.searchParams.set(name, value);
  sessionStorage.setItem("focus", name);
  location.assign(url);
}

/**
 * Lets the lines of one submission stand out among those of its cluster.
 * @param {Event} event
 */
function lightLinks({ target }) {
  const node = target instanceof Element ? target.closest("[data-node]") : null;
  for (const link of document.querySelectorAll("[data-ends].lit")) link.classList.remove("lit");
  const links = node?.parentElement?.querySelectorAll(`[data-ends~="${node.getAttribute("data-node")}"]`);
  for (const link of links ?? []) link.classList.add("lit");
}

let timer = 0;
for (const slider of inputs("[data-threshold]")) {
  slider.addEventListener("input", () => showThreshold(slider.value));
  slider.addEventListener(isLive ? "change" : "input", () => {
    clearTimeout(timer);
    if (isLive) timer = setTimeout(() => choose("threshold", slider.value), PAUSE_MILLISECONDS);
    else showClusters("score");
  });
}

addEventListener("change", ({ target: box }) => {
  if (!(box instanceof HTMLInputElement && "pseudonyms" in box.dataset)) return;
  if (isLive) choose("pseudonyms", `${box.checked}`);
  else swapNames(box.checked);
});

addEventListener("revealed", ({ target }) => {
  showThreshold(inputs("[data-threshold]")[0].value);
  if (!(target instanceof Element && inputs("[data-pseudonyms]")[0]?.checked)) return;
  swapLabels(target);
  for (const box of inputs("[data-pseudonyms]")) box.checked = true;
});

if (isLive) {
  const chosen = sessionStorage.getItem("focus");
  if (chosen) inputs(`[data-${chosen}]`)[0]?.focus();
  sessionStorage.removeItem("focus");
}

// The offline file must show no names when it is loaded again.
if (!isLive && inputs("[data-pseudonyms]").length > 0) {
  try {
    const key = `pseudonyms in ${location.pathname}`;
    if (sessionStorage.getItem(key) === "true") swapNames(true);
    addEventListener("change", () => sessionStorage.setItem(key, `${inputs("[data-pseudonyms]")[0].checked}`));
  } catch {
    // This browser keeps nothing for a file.
  }
}

// On Back, a browser shows the page as it was: with its controls moved, and old verdicts.
addEventListener("pageshow", ({ persisted }) => {
  if (!isLive || !document.querySelector(".class-header")) return;
  const [visit] = /** @type {PerformanceNavigationTiming[]} */ (performance.getEntriesByType("navigation"));
  if (persisted || visit?.type === "back_forward") location.reload();
});

for (const graphs of document.querySelectorAll(".graphs")) {
  for (const type of ["pointerover", "focusin"]) graphs.addEventListener(type, lightLinks);
}

document.querySelector("[data-show-flagged]")?.addEventListener("click", () => showClusters("flagged"));

for (const button of document.querySelectorAll("[data-print]")) button.addEventListener("click", () => print());

export {};
