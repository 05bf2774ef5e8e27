// A button with `data-copy` copies the code before it.
// The offline report embeds this file, so it imports nothing.

document.addEventListener("click", async ({ target: button }) => {
  if (!(button instanceof HTMLElement && "copy" in button.dataset && button.previousElementSibling)) return;
  const code = button.previousElementSibling;
  try {
    await navigator.clipboard.writeText(code.textContent ?? "");
    button.textContent = "Copied";
  } catch {
    // A page that is not served over HTTPS or from this machine has no clipboard.
    getSelection()?.selectAllChildren(code);
    button.textContent = "Selected: now copy it";
  }
});

export {};
