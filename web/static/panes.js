// Side by side: stepping through passages, scrolling together, and lighting up a name's counterpart.
// The offline report embeds this file, so it imports nothing.

/** How far below the top of a pane the passage in focus stands, in pixels. */
const READING_LINE = 60;

class Panes {
  current = 0;
  /** @type {HTMLElement | undefined} The pane that the reader is scrolling. */
  leader;

  /** @param {HTMLElement} root */
  constructor(root) {
    this.root = root;
    this.panes = [.../** @type {NodeListOf<HTMLElement>} */ (root.querySelectorAll(".code"))];
    /** @type {Record<string, string>[]} */
    this.renamings = JSON.parse(root.dataset.renamings ?? "[]");
    root.addEventListener("click", ({ target }) => {
      const { step, passage } =
        /** @type {HTMLElement | null} */ (/** @type {Element} */ (target).closest("[data-step], rect"))?.dataset ?? {};
      if (step) this.step(Number(step));
      if (passage) this.show(Number(passage));
    });
    this.panes.forEach((pane, side) => {
      pane.classList.toggle("long", pane.scrollHeight > pane.clientHeight);
      for (const type of ["pointerenter", "focus"]) pane.addEventListener(type, () => (this.leader = pane));
      pane.addEventListener("scroll", () => this.leader === pane && this.follow(side));
      pane.addEventListener("pointerover", ({ target }) => this.light(/** @type {HTMLElement} */ (target), side));
    });
  }

  /**
   * @param {number} side
   * @param {number | string | undefined} passage
   */
  lines(side, passage) {
    return [
      .../** @type {NodeListOf<HTMLElement>} */ (this.panes[side].querySelectorAll(`.line[data-passage="${passage}"]`)),
    ];
  }

  /** @param {number} direction */
  step(direction) {
    const count = this.renamings.length;
    if (count > 0) this.show(((this.current - 1 + direction + count) % count) + 1);
  }

  /** @param {number} passage */
  show(passage) {
    this.current = passage;
    for (const line of this.root.querySelectorAll(".current")) line.classList.remove("current");
    this.panes.forEach((pane, side) => {
      const lines = this.lines(side, passage);
      for (const line of lines) line.classList.add("current");
      if (lines.length > 0) pane.scrollTop = lines[0].offsetTop - READING_LINE;
    });
    this.root.querySelector("output")?.replaceChildren(`Passage ${passage} of ${this.renamings.length}`);
  }

  /**
   * Keeps the passage that is being read level with its other half.
   * @param {number} side
   */
  follow(side) {
    if (!this.root.querySelector("[data-follow]:checked")) return;
    const pane = this.panes[side];
    const starts = [.../** @type {NodeListOf<HTMLElement>} */ (pane.querySelectorAll(".first"))];
    const start = starts.findLast((line) => line.offsetTop <= pane.scrollTop + READING_LINE + 1) ?? starts[0];
    const [own, other] = [side, 1 - side].map((side) => this.lines(side, start?.dataset.passage)[0]);
    if (own && other) this.panes[1 - side].scrollTop = other.offsetTop - (own.offsetTop - pane.scrollTop);
  }

  /**
   * @param {HTMLElement} target
   * @param {number} side
   */
  light(target, side) {
    for (const name of this.root.querySelectorAll(".lit")) name.classList.remove("lit");
    const passage = target.parentElement?.dataset.passage;
    if (!passage || !target.classList.contains("n")) return;
    const name = target.textContent;
    const names = Object.entries(this.renamings[Number(passage) - 1]).find((names) => names[side] === name) ?? [
      name,
      name,
    ];
    names.forEach((name, side) => {
      const uses = this.lines(side, passage).flatMap((line) => [...line.querySelectorAll(".n")]);
      for (const use of uses) use.classList.toggle("lit", use.textContent === name);
    });
  }
}

const waiting = new Set(/** @type {NodeListOf<HTMLElement>} */ (document.querySelectorAll("[data-panes]")));

/** Sets up the panes that have come into view, once their code is there. */
function start() {
  const root = [...waiting].find(({ offsetParent }) => offsetParent !== null);
  if (!root || root.querySelector("[data-deferred]")) return;
  waiting.delete(root);
  new Panes(root).step(1);
}

addEventListener("revealed", start);
start();

export {};
