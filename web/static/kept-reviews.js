// Verdicts in the offline report, which the browser keeps, and their export as CSV.
// On a server, `src/report/html/class/reviewing.rs` does the same. This file imports nothing.

/** @typedef {{ verdict: string, note: string }} Review */

const COLUMNS = ["a", "b", "verdict", "note", "score", "flagged", "reason", "rank"];

/** One for each pair that has a view, the flagged ones first. */
const forms = [.../** @type {NodeListOf<HTMLFormElement>} */ (document.querySelectorAll("form[data-kept]"))];
const flagged = forms.filter((form) => form.dataset.flagged === "true");
const reportKey = document.querySelector("[data-storage-key]")?.getAttribute("data-storage-key");

/** @param {HTMLFormElement} form */
const keyOf = (form) => `${reportKey}/${form.dataset.kept}`;
/** @param {HTMLFormElement} form */
const isOpen = (form) => form.dataset.verdict === "open";
/** @param {HTMLFormElement | undefined} form */
const linkTo = (form) => (form ? `#/pairs/${form.dataset.rank}` : "#/");

let hasWarned = false;

/** @param {HTMLFormElement} form */
function keep(form) {
  try {
    localStorage.setItem(keyOf(form), JSON.stringify({ verdict: form.dataset.verdict, note: form.note.value }));
  } catch {
    if (!hasWarned) alert("This browser cannot keep verdicts. Export them before you close the page.");
    hasWarned = true;
  }
}

/** @param {HTMLFormElement} form */
function restore(form) {
  try {
    /** @type {Review | null} */
    const review = JSON.parse(localStorage.getItem(keyOf(form)) ?? "null");
    if (review) show(form, review);
  } catch {
    // Then nothing was kept, and `keep` will say so.
  }
}

/**
 * @param {HTMLFormElement} form
 * @param {Review} review
 */
function show(form, { verdict, note }) {
  form.dataset.verdict = verdict;
  if (form.note.value !== note) form.note.value = note;
  for (const button of form.querySelectorAll("[aria-pressed]")) {
    button.setAttribute("aria-pressed", `${button.getAttribute("value") === verdict}`);
  }
  const printed = verdict !== "open" || note ? `Verdict: ${verdict}. ${note}` : "";
  form.nextElementSibling?.replaceChildren(printed);
  for (const tag of document.querySelectorAll(`[data-verdict-of="${form.dataset.rank}"]`)) {
    tag.textContent = verdict;
    tag.className = `tag verdict ${verdict}`;
    tag.toggleAttribute("hidden", isOpen(form) && !flagged.includes(form));
  }
}

function showProgress() {
  const open = flagged.filter(isOpen);
  const [left, all] = [open.length, flagged.length].map((count) => count.toLocaleString("en"));
  for (const label of document.querySelectorAll("[data-left]")) {
    label.textContent = open.length > 0 ? `${left} of ${all} left to review` : `All ${all} reviewed`;
  }
  document.querySelector("[data-reviewed]")?.setAttribute("value", `${flagged.length - open.length}`);
  const start = document.querySelector("[data-first-open]");
  start?.setAttribute("href", linkTo(open[0]));
  start?.toggleAttribute("hidden", open.length === 0);
}

/**
 * A spreadsheet runs a cell that starts like a formula, and under some settings `;`, a tab or a line break starts a
 * cell. An apostrophe makes it text.
 * @param {string} text
 */
function cell(text) {
  const parts = text.split(/(?<=[;\t\r\n])/);
  const safe = parts.map((part) => (/^([\t\r]|[\s\u0085]*[=+\-@＝＋－＠])/.test(part) ? `'${part}` : part)).join("");
  return /[",\r\n]/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}

/** @param {HTMLFormElement} form */
function row(form) {
  const { verdict, shownScore, flagged, reason, rank } = form.dataset;
  const [a, b] = form.closest(".view")?.querySelectorAll("[data-names] > span") ?? [];
  return [a.textContent, b.textContent, verdict, form.note.value, shownScore, flagged, reason, rank].map(String);
}

function exportVerdicts() {
  const listed = forms.filter((form) => flagged.includes(form) || !isOpen(form) || form.note.value);
  const lines = [COLUMNS, ...listed.map(row)].map((cells) => `${cells.map(cell).join(",")}\n`);
  const link = document.createElement("a");
  // Without the mark at the start, Excel does not read a name as UTF-8.
  link.href = URL.createObjectURL(new Blob(["\ufeff", ...lines], { type: "text/csv" }));
  link.download = "clonehound-verdicts.csv";
  link.click();
}

for (const form of forms) {
  restore(form);
  form.addEventListener("input", () => {
    show(form, { verdict: String(form.dataset.verdict), note: form.note.value });
    keep(form);
  });
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    const verdict = event.submitter?.getAttribute("value");
    if (!verdict) return;
    show(form, { verdict, note: form.note.value });
    keep(form);
    showProgress();
    const index = flagged.indexOf(form);
    if (index < 0 || isOpen(form)) return;
    location.hash = linkTo([...flagged.slice(index), ...flagged].find(isOpen));
  });
}
showProgress();

// Another tab with this report may have changed one.
addEventListener("storage", ({ key }) => {
  for (const form of forms) if (keyOf(form) === key) restore(form);
  showProgress();
});

document.querySelector("[data-export]")?.addEventListener("click", exportVerdicts);

export {};
