// The offline report holds most of a view as text, and turns that into elements when the view is first shown.
// The event `revealed` then tells the other scripts. This file imports nothing.

/** @param {Element} deferred */
async function htmlOf(deferred) {
  const text = deferred.textContent ?? "";
  if (deferred.getAttribute("type") !== "application/gzip") return text;
  const bytes = Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0));
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).text();
}

async function reveal() {
  const deferred = document.getElementById(location.hash.slice(1))?.querySelector("[data-deferred]");
  if (!deferred) return;
  const revealed = document.createElement("div");
  revealed.innerHTML = await htmlOf(deferred);
  deferred.replaceWith(revealed);
  revealed.dispatchEvent(new Event("revealed", { bubbles: true }));
}

addEventListener("hashchange", reveal);
// By then the other scripts listen.
addEventListener("DOMContentLoaded", reveal);

export {};
