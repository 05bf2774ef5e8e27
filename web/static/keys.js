// Single keys: `data-key="n"` on a visible link, button or field makes `n` click or enter it.
// The offline report embeds this file, so it imports nothing.

addEventListener("keydown", (event) => {
  const { target } = event;
  if (target instanceof HTMLElement && target.matches("textarea, select, input:not([type=checkbox], [type=range])")) {
    if (event.key === "Escape") target.blur();
    return;
  }
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  const bound = /** @type {NodeListOf<HTMLElement>} */ (
    document.querySelectorAll(`[data-key="${CSS.escape(event.key)}"]`)
  );
  const element = [...bound].find((candidate) => candidate.offsetParent !== null);
  // A key that is held down must not give verdict after verdict.
  if (!element || (event.repeat && element.closest(".review"))) return;
  event.preventDefault();
  if (element instanceof HTMLTextAreaElement) element.focus();
  else element.click();
});

export {};
