// Verdicts on a server: saves one, and moves on to the next open pair. A note is saved when its field is left.

import { attempt, call, onSubmit } from "./api.js";

const bar = /** @type {HTMLFormElement | null} */ (document.querySelector("[data-review]"));
/** Requests go in turn, so that a note's cannot overtake a verdict's. */
let queue = Promise.resolve();
let savedNote = bar?.note.value;

/**
 * @param {string | undefined} rank
 * @param {string | undefined} verdict
 */
function save(rank, verdict) {
  const note = bar?.note.value;
  const send = async () => {
    await call("PUT", `${bar?.dataset.review}/${rank}`, { verdict, note });
    savedNote = note;
  };
  queue = queue.then(send, send);
  return queue;
}

addEventListener("beforeunload", (event) => bar?.note.value !== savedNote && event.preventDefault());

bar?.note.addEventListener("change", () =>
  attempt(async () => {
    await save(bar.dataset.rank, bar.dataset.verdict);
    bar.querySelector("output")?.replaceChildren("Saved.");
  }),
);

onSubmit("review", async (form, _, button) => {
  const verdict = button?.value;
  await save(form.dataset.rank, verdict);
  if (verdict === "open") return location.reload();
  const group = form.querySelector("[data-group]:checked");
  for (const rank of group?.getAttribute("data-ranks")?.match(/\d+/g) ?? []) {
    form.querySelector("output")?.replaceChildren(`Saving pair ${rank}…`);
    await save(rank, verdict);
  }
  const next = (group ?? form).getAttribute("data-then");
  if (next) location.assign(next);
  else location.reload();
});
