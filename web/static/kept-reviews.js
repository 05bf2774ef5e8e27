// Verdicts in the offline report, which the browser keeps, and their export as CSV.
// On a server, `src/report/html/class/reviewing.rs` does the same. This file imports nothing.

/** @typedef {{ verdict: string, note: string }} Review */

const COLUMNS = ["a", "b", "verdict", "note", "score", "flagged", "reason", "rank"];

/** The review bar of each pair that has a view, the flagged ones first. */
const bars = [.../** @type {NodeListOf<HTMLElement>} */ (document.querySelectorAll("[data-kept]"))];
const flagged = bars.filter((bar) => bar.dataset.flagged === "true");
const reportKey = document.querySelector("[data-storage-key]")?.getAttribute("data-storage-key");

/** @param {HTMLElement} bar */
const keyOf = (bar) => `${reportKey}/${bar.dataset.kept}`;
/** @param {HTMLElement} bar */
const noteOf = (bar) => /** @type {HTMLTextAreaElement} */ (bar.querySelector("textarea"));
/** @param {HTMLElement} bar */
const isOpen = (bar) => bar.dataset.verdict === "open";
/** @param {HTMLElement | undefined} bar */
const linkTo = (bar) => (bar ? `#/pairs/${bar.dataset.rank}` : "#/");

let hasWarned = false;

/** @param {HTMLElement} bar */
function keep(bar) {
  try {
    localStorage.setItem(keyOf(bar), JSON.stringify({ verdict: bar.dataset.verdict, note: noteOf(bar).value }));
  } catch {
    if (!hasWarned) alert("This browser cannot keep verdicts. Export them before you close the page.");
    hasWarned = true;
  }
}

/** @param {HTMLElement} bar */
function restore(bar) {
  try {
    /** @type {Review | null} */
    const review = JSON.parse(localStorage.getItem(keyOf(bar)) ?? "null");
    if (review) show(bar, review);
  } catch {
    // Then nothing was kept, and `keep` will say so.
  }
}

/**
 * @param {HTMLElement} bar
 * @param {Review} review
 */
function show(bar, { verdict, note }) {
  bar.dataset.verdict = verdict;
  if (noteOf(bar).value !== note) noteOf(bar).value = note;
  for (const button of bar.querySelectorAll("[aria-pressed]")) {
    button.setAttribute("aria-pressed", `${button.getAttribute("value") === verdict}`);
  }
  const printed = verdict !== "open" || note ? `Verdict: ${verdict}. ${note}` : "";
  bar.nextElementSibling?.replaceChildren(printed);
}

/** Brings the lists and counts up to date with the verdicts. */
function showProgress() {
  const byRank = new Map(bars.map((bar) => [bar.dataset.rank, bar]));
  for (const tag of /** @type {NodeListOf<HTMLElement>} */ (document.querySelectorAll("[data-verdict-of]"))) {
    const bar = byRank.get(tag.dataset.verdictOf);
    if (!bar || tag.textContent === bar.dataset.verdict) continue;
    tag.textContent = String(bar.dataset.verdict);
    tag.className = `tag verdict ${bar.dataset.verdict}`;
    tag.hidden = isOpen(bar) && !flagged.includes(bar);
  }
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

/** @param {HTMLElement} bar */
function row(bar) {
  const { verdict, shownScore, flagged, reason, rank } = bar.dataset;
  const [a, b] = bar.closest(".view")?.querySelectorAll("[data-names] > span") ?? [];
  return [a.textContent, b.textContent, verdict, noteOf(bar).value, shownScore, flagged, reason, rank].map(String);
}

function exportVerdicts() {
  const listed = bars.filter((bar) => flagged.includes(bar) || !isOpen(bar) || noteOf(bar).value);
  const lines = [COLUMNS, ...listed.map(row)].map((cells) => `${cells.map(cell).join(",")}\n`);
  const link = document.createElement("a");
  // Without the mark at the start, Excel does not read a name as UTF-8.
  link.href = URL.createObjectURL(new Blob(["\ufeff", ...lines], { type: "text/csv" }));
  link.download = "clonehound-verdicts.csv";
  link.click();
}

/**
 * If that is asked for. A pair with a verdict or a note of its own keeps those.
 * @param {HTMLElement} bar
 */
function passToGroup(bar) {
  const group = bar.querySelector("[data-group]:checked")?.getAttribute("data-group");
  for (const other of flagged) {
    if (!isOpen(other) || noteOf(other).value || !other.querySelector(`[data-group="${group}"]`)) continue;
    show(other, { verdict: String(bar.dataset.verdict), note: noteOf(bar).value });
    keep(other);
  }
}

for (const bar of bars) {
  restore(bar);
  bar.addEventListener("input", () => {
    show(bar, { verdict: String(bar.dataset.verdict), note: noteOf(bar).value });
    keep(bar);
  });
  bar.addEventListener("click", ({ target }) => {
    const verdict = /** @type {Element} */ (target).closest("button")?.value;
    if (!verdict) return;
    show(bar, { verdict, note: noteOf(bar).value });
    keep(bar);
    if (!isOpen(bar)) passToGroup(bar);
    showProgress();
    const index = flagged.indexOf(bar);
    if (index < 0 || isOpen(bar)) return;
    location.hash = linkTo([...flagged.slice(index), ...flagged].find(isOpen));
  });
}
showProgress();
addEventListener("revealed", showProgress);

// Another tab with this report may have changed one.
addEventListener("storage", ({ key }) => {
  for (const bar of bars) if (keyOf(bar) === key) restore(bar);
  showProgress();
});

document.querySelector("[data-export]")?.addEventListener("click", exportVerdicts);

export {};
