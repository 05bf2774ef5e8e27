// In a stored file: select lines, grow the selection, and count its copies.

import { attempt, BASE, call } from "./api.js";

/** @typedef {{ path: string, cell?: number, start_line: number, end_cell?: number, end_line: number }} Place */

/** @param {HTMLElement} root */
function setUp(root) {
  const { corpus, path } = root.dataset;
  const lines = [.../** @type {NodeListOf<HTMLElement>} */ (root.querySelectorAll(".line"))];
  const form = /** @type {HTMLFormElement} */ (root.querySelector("form"));
  const [status, copies] = [/** @type {HTMLElement} */ (form.querySelector("output")), root.querySelector("ul")];
  const field = (/** @type {string} */ name) => /** @type {HTMLInputElement} */ (form.elements.namedItem(name));
  /** Lines as they stand on the page, from 1. A notebook's own numbers restart in each cell. */
  let [from, to] = [0, 0];
  /** @type {Place | undefined} */
  let shared;

  /**
   * @param {number | undefined} cell
   * @param {number} line
   */
  const onPage = (cell, line) =>
    1 + lines.findIndex(({ dataset }) => dataset.line === `${line}` && dataset.cell === cell?.toString());

  /** @param {Place} place */
  function listItem(place) {
    const link = document.createElement("a");
    link.href = `${BASE}/corpora/${corpus}/file?${new URLSearchParams({ path: place.path })}#${place.start_line}-${place.end_line}`;
    link.textContent = `${place.path}${place.cell ? ` cell ${place.cell}` : ""}:${place.start_line}-${place.end_line}`;
    const item = document.createElement("li");
    item.append(link);
    return item;
  }

  /**
   * @param {number} first
   * @param {number} last
   * @param {object} [columns] To select less than the whole lines.
   */
  async function select(first, last, columns) {
    [from, to] = [Math.max(1, Math.min(first, last)), Math.min(lines.length, Math.max(first, last))];
    if (from > to) return;
    [field("from").value, field("to").value] = [`${from}`, `${to}`];
    for (const [index, line] of lines.entries()) line.classList.toggle("selected", from <= index + 1 && index < to);
    history.replaceState(null, "", `#${from}-${to}`);
    const [start, end, asked] = [lines[from - 1].dataset, lines[to - 1].dataset, location.hash];
    const cells = start.cell ? { cell: Number(start.cell), end_cell: Number(end.cell) } : {};
    const selection = { path, ...cells, start_line: Number(start.line), end_line: Number(end.line), ...columns };
    const result = await call("POST", `/corpora/${corpus}/search/extend`, selection).catch((error) => {
      if (error.status !== 422) throw error;
    });
    if (asked !== location.hash) return;
    const count = result?.selection.copies;
    shared = result?.shared;
    status.textContent = result
      ? `${count} ${count === 1 ? "copy" : "copies"} of these ${result.selection.tokens} tokens.`
      : "These lines hold no code.";
    copies?.replaceChildren(...(result?.matches ?? []).map(listItem));
  }

  function followHash() {
    const [first, last] = location.hash.slice(1).split("-").map(Number);
    if (!(first > 0 && last > 0)) return;
    attempt(() => select(first, last));
    lines[first - 1]?.scrollIntoView({ block: "center" });
  }

  root.querySelector(".code")?.addEventListener("click", (event) => {
    const line = 1 + lines.findIndex((line) => line.contains(/** @type {Node} */ (event.target)));
    if (line > 0) attempt(() => select(/** @type {MouseEvent} */ (event).shiftKey && from ? from : line, line));
  });
  form.addEventListener("submit", (event) => event.preventDefault());
  form.addEventListener("change", () =>
    attempt(() =>
      select(field("from").valueAsNumber || 1, field("to").valueAsNumber || field("from").valueAsNumber || 1),
    ),
  );
  field("up").addEventListener("click", () => attempt(() => select(from - 1, to || 1)));
  field("down").addEventListener("click", () => attempt(() => select(from, to + 1)));
  field("widest").addEventListener("click", () => {
    if (!shared) return;
    const { cell, start_line, end_cell, end_line, start_column, end_column } = /** @type {any} */ (shared);
    attempt(() => select(onPage(cell, start_line), onPage(end_cell, end_line), { start_column, end_column }));
  });
  addEventListener("hashchange", followHash);
  followHash();
}

const root = document.querySelector("[data-selection]");
if (root instanceof HTMLElement) setUp(root);
