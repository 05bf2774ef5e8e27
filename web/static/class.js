// The threshold, the pseudonyms and printing, in a plagiarism report.
// The offline report embeds this file, so it imports nothing.

const forms = [.../** @type {NodeListOf<HTMLFormElement>} */ (document.querySelectorAll("form[data-class]"))];

/** @param {string} threshold */
function showThreshold(threshold) {
  for (const form of forms) {
    form.threshold.value = threshold;
    form.querySelector("output")?.replaceChildren(Number(threshold).toFixed(2));
  }
  for (const element of document.querySelectorAll("[data-score]")) {
    element.classList.toggle("below", Number(element.getAttribute("data-score")) < Number(threshold));
  }
}

/** @param {"flagged" | "score"} kind */
function showClusters(kind) {
  for (const clusters of document.querySelectorAll("[data-clusters]")) {
    clusters.toggleAttribute("hidden", clusters.getAttribute("data-clusters") !== kind);
  }
}

/** @param {boolean} shown */
function swapNames(shown) {
  for (const form of forms) form.pseudonyms.checked = shown;
  for (const notice of document.querySelectorAll("[data-unmasked]")) notice.toggleAttribute("hidden", !shown);
  for (const label of document.querySelectorAll("[data-alias]")) {
    const text = label.textContent ?? "";
    label.textContent = label.getAttribute("data-alias");
    label.setAttribute("data-alias", text);
  }
}

for (const form of forms) {
  form.threshold.addEventListener("input", () => showThreshold(form.threshold.value));
  if (!("live" in form.dataset)) {
    form.threshold.addEventListener("input", () => showClusters("score"));
    form.pseudonyms?.addEventListener("change", () => swapNames(form.pseudonyms.checked));
    continue;
  }
  // A threshold in the URL turns the clusters to scores, so only the slider may put one there.
  let explores = new URLSearchParams(location.search).has("threshold");
  form.addEventListener("formdata", ({ formData }) => {
    if (!explores) formData.delete("threshold");
  });
  // Each arrow key is a change, so the page waits for a pause, and then gives the focus back.
  let timer = 0;
  form.addEventListener("change", ({ target }) => {
    sessionStorage.setItem("focus", /** @type {HTMLInputElement} */ (target).name);
    explores ||= target === form.threshold;
    clearTimeout(timer);
    timer = setTimeout(() => form.submit(), target === form.threshold ? 400 : 0);
  });
  form[sessionStorage.getItem("focus") ?? ""]?.focus();
  sessionStorage.removeItem("focus");
}

// A browser restores the controls on Back, but not what the server made of them.
addEventListener("pageshow", () => {
  for (const form of forms) if ("live" in form.dataset) form.reset();
});

document.querySelector("[data-show-flagged]")?.addEventListener("click", () => showClusters("flagged"));

for (const button of document.querySelectorAll("[data-print]")) button.addEventListener("click", () => print());

export {};
