/**
 * Sends a form to the API, and shows a failure in its `output`.
 * @param {string} id
 * @param {(form: HTMLFormElement) => [route: string, body: BodyInit, next: string]} describe
 */
function submitToApi(id, describe) {
  const form = document.getElementById(id);
  if (!(form instanceof HTMLFormElement)) return;
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    const [route, body, next] = describe(form);
    const response = await fetch(`/api/v1${route}`, { method: "POST", body });
    if (response.ok) location.assign(next);
    else form.querySelector("output")?.replaceChildren((await response.json()).detail);
  });
}

submitToApi("create", (form) => {
  const name = String(new FormData(form).get("name"));
  return ["/corpora", JSON.stringify({ name }), `/corpora/${name}`];
});
submitToApi("upload", (form) => [`/corpora/${form.dataset.corpus}/uploads`, new FormData(form), location.href]);
