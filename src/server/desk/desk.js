// Conveniences only: every screen works without them.

/**
 * A button that makes a blank copy of the group or box before it.
 * @param {HTMLElement} button
 */
function repeat(button) {
  const last = button.parentElement?.previousElementSibling;
  if (!last) return;
  const copy = /** @type {HTMLElement} */ (last.cloneNode(true));
  for (const extra of copy.querySelectorAll(".value + .value")) extra.remove();
  /** @type {NodeListOf<HTMLInputElement>} */
  const boxes = copy.querySelectorAll("input:not([type=hidden]), textarea, select");
  for (const box of boxes) box.value = "";
  last.after(copy);
  boxes[0]?.focus();
}

/**
 * Sends a file as soon as it is chosen or dropped, and shows how far it is.
 * @param {HTMLFormElement} form
 */
function takeFiles(form) {
  const input = /** @type {HTMLInputElement} */ (form.querySelector("input"));
  const bar = /** @type {HTMLProgressElement} */ (form.querySelector("progress"));
  const problem = /** @type {HTMLElement} */ (form.querySelector(".problem"));

  /** @param {string | null | undefined} words */
  function refuse(words) {
    problem.textContent = words ?? form.dataset.broken ?? "";
    problem.hidden = false;
    bar.hidden = true;
    input.value = "";
  }

  /** @param {FileList | null | undefined} files */
  function send(files) {
    if (!files?.length || !bar.hidden) return;
    if (files.length > 1) return refuse(form.dataset.several);
    if (files[0].size > Number(form.dataset.limit)) return refuse(form.dataset.tooLarge);
    const body = new FormData();
    const request = new XMLHttpRequest();
    body.append("file", files[0]);
    request.open("POST", form.action);
    request.responseType = "document";
    request.upload.onprogress = (sent) => {
      bar.value = sent.loaded / sent.total;
    };
    request.onerror = () => refuse(null);
    request.onload = () => {
      if (request.status !== 200) return refuse(request.response?.querySelector(".problem")?.textContent);
      bar.hidden = true;
      input.value = "";
      location.assign(request.responseURL);
    };
    problem.hidden = true;
    bar.hidden = false;
    request.send(body);
  }

  // The browser's own button is in the browser's language.
  input.classList.add("hidden");
  form.querySelector(".button")?.removeAttribute("hidden");
  input.addEventListener("change", () => send(input.files));
  document.addEventListener("dragover", (event) => {
    event.preventDefault();
    form.classList.add("over");
  });
  document.addEventListener("dragleave", () => form.classList.remove("over"));
  document.addEventListener("drop", (event) => {
    event.preventDefault();
    form.classList.remove("over");
    send(event.dataTransfer?.files);
  });
}

/**
 * Moves the bar until the job has ended, and then lets the server say what comes next.
 * @param {HTMLProgressElement} bar
 */
async function follow(bar) {
  const answer = await fetch(bar.dataset.asks ?? "").catch(() => null);
  const share = answer ? await answer.text() : "";
  if (Number.isNaN(Number(share))) return location.reload();
  if (share) bar.value = Number(share);
  setTimeout(follow, 500, bar);
}

for (const button of document.querySelectorAll("[data-repeat]")) button.removeAttribute("hidden");
for (const form of document.querySelectorAll("form")) if (form.matches(".drop")) takeFiles(form);
for (const bar of document.querySelectorAll("progress")) if (bar.dataset.asks) follow(bar);
for (const time of document.querySelectorAll("time")) {
  const moment = new Date(time.dateTime);
  time.textContent = moment.toLocaleString(document.documentElement.lang, { dateStyle: "medium", timeStyle: "short" });
}

document.addEventListener("click", ({ target }) => {
  if (target instanceof HTMLElement && target.matches("[data-repeat]")) repeat(target);
});
document.addEventListener("change", ({ target }) => {
  if (!(target instanceof HTMLSelectElement)) return;
  target.closest(".column")?.classList.toggle("private", target.selectedOptions[0].hasAttribute("data-private"));
});
