// The step before a comparison. Each change loads the page anew, so it shows what would be compared.

import { onSubmit } from "./api.js";
import { startReport } from "./reports.js";

const sorting = /** @type {HTMLFormElement | null} */ (document.querySelector("[data-sorting]"));

/**
 * Adds a corpus to the starter code or to the earlier years, or takes it away.
 * @param {string} field
 * @param {string} corpus
 * @param {boolean} isWanted
 */
export function setCompanion(field, corpus, isWanted) {
  if (!sorting) return;
  const others = String(sorting[field].value)
    .split(",")
    .filter((name) => name && name !== corpus);
  sorting[field].value = [...others, ...(isWanted ? [corpus] : [])].join(",");
  sorting.submit();
}

sorting?.addEventListener("change", ({ target }) => target instanceof HTMLSelectElement && sorting.submit());
sorting?.addEventListener("input", () => {
  const button = document.querySelector("[data-compare] button");
  button?.toggleAttribute("disabled", true);
  button?.replaceChildren("Apply your changes first");
});

for (const menu of /** @type {NodeListOf<HTMLSelectElement>} */ (document.querySelectorAll("[data-add]"))) {
  menu.addEventListener("change", () => menu.value && setCompanion(String(menu.dataset.field), menu.value, true));
}

for (const button of /** @type {NodeListOf<HTMLElement>} */ (document.querySelectorAll("[data-remove]"))) {
  const { field = "", remove = "" } = button.dataset;
  button.addEventListener("click", () => setCompanion(field, remove, false));
}

onSubmit("compare", ({ dataset }) => startReport(String(dataset.corpus), JSON.parse(String(dataset.compare))));
