// Verdicts on a server: saves one, and moves on to the next open pair.

import { call, onSubmit } from "./api.js";

/** @param {Event} event */
const askBeforeLeaving = (event) => event.preventDefault();

document
  .querySelector("[data-review]")
  ?.addEventListener("input", () => addEventListener("beforeunload", askBeforeLeaving));

onSubmit("review", async (form, fields, button) => {
  // The button that only saves the note has no verdict.
  const verdict = button?.value;
  await call("PUT", String(form.dataset.review), {
    verdict: verdict || form.dataset.verdict,
    note: fields.get("note"),
  });
  removeEventListener("beforeunload", askBeforeLeaving);
  if (verdict && verdict !== "open" && form.dataset.then) location.assign(form.dataset.then);
  else location.reload();
});
