// Calls to the JSON API, and its errors in plain words.

/** The path under which a proxy shows the server, such as `/clonehound`. Mostly empty. */
export const BASE = new URL("..", import.meta.url).pathname.slice(0, -1);

class ApiError extends Error {
  /**
   * @param {number} status
   * @param {string} body
   */
  constructor(status, body) {
    super(status === 0 ? "The server cannot be reached. Check the connection and try again." : detailOf(status, body));
    this.status = status;
  }
}

/**
 * @param {number} status
 * @param {string} body
 */
function detailOf(status, body) {
  try {
    return String(JSON.parse(body).detail);
  } catch {
    return `The server answered with status ${status}.`;
  }
}

/**
 * Uses XMLHttpRequest, because fetch cannot report how much it has sent.
 * @param {string} method
 * @param {string} route
 * @param {object} [body] A form or file as it is, anything else as JSON.
 * @param {(share: number) => void} [onProgress]
 * @returns {Promise<any>}
 */
export function call(method, route, body, onProgress) {
  return new Promise((resolve, reject) => {
    const request = new XMLHttpRequest();
    request.open(method, `${BASE}/api/v1${route}`);
    request.upload.addEventListener("progress", (event) => onProgress?.(event.loaded / event.total));
    request.addEventListener("loadend", () => {
      if (request.status >= 200 && request.status < 300) resolve(JSON.parse(request.responseText || "null"));
      else reject(new ApiError(request.status, request.responseText));
    });
    request.send(body instanceof FormData || body instanceof Blob ? body : JSON.stringify(body));
  });
}

/**
 * Runs an action, and shows its failure at the top of the page.
 * @param {() => Promise<void>} action
 */
export async function attempt(action) {
  const alert = /** @type {HTMLElement} */ (document.getElementById("error"));
  alert.hidden = true;
  try {
    await action();
  } catch (error) {
    alert.textContent = error instanceof Error ? error.message : String(error);
    alert.hidden = false;
  }
}

/**
 * Handles the submission of every form with the attribute `data-NAME`.
 * @param {string} name
 * @param {(form: HTMLFormElement, fields: FormData, button: HTMLButtonElement | null) => Promise<void>} handler
 */
export function onSubmit(name, handler) {
  for (const form of document.querySelectorAll("form")) {
    if (!(name in form.dataset)) continue;
    let isBusy = false;
    form.addEventListener("submit", async (event) => {
      event.preventDefault();
      if (isBusy) return;
      isBusy = true;
      await attempt(() => handler(form, new FormData(form), /** @type {HTMLButtonElement | null} */ (event.submitter)));
      isBusy = false;
    });
  }
}
