// What every page shares: local times, copy buttons, confirmations and lost requests.

function showLocalTimes() {
  const language = document.documentElement.lang;
  // As riskstudy/dates.py writes them: Solar Hijri in Persian, with the digits of every other figure.
  const locale = language === "fa" ? "fa-u-ca-persian-nu-latn" : "en-GB";
  const format = new Intl.DateTimeFormat(locale, { dateStyle: "medium", timeStyle: "short" });
  for (const time of document.querySelectorAll("time[datetime]")) time.textContent = format.format(new Date(time.dateTime));
}

async function copy(button) {
  const field = button.closest(".copy-field").querySelector("input, textarea");
  field.select();
  // The clipboard object is missing on a plain http address, which is what a plant's network has.
  if (navigator.clipboard) await navigator.clipboard.writeText(field.value);
  else if (!document.execCommand("copy")) return;
  const label = (button.dataset.label ??= button.textContent);
  button.textContent = button.dataset.copied;
  setTimeout(() => (button.textContent = label), 2000);
}

const TOO_LARGE = 413;

function showRequestFailed(failed, status) {
  document.getElementById("request-failed").hidden = !failed || status === TOO_LARGE;
  document.getElementById("too-large").hidden = status !== TOO_LARGE;
}

// Told at once, and not after minutes of sending.
function refuseLargeFiles(field) {
  const notice = document.getElementById("too-large");
  const bytes = [...field.files].reduce((sum, file) => sum + file.size, 0);
  notice.hidden = bytes <= Number(notice.dataset.mostBytes);
  if (!notice.hidden) field.value = "";
}

showLocalTimes();
document.addEventListener("htmx:afterSwap", showLocalTimes);
document.addEventListener("htmx:sendError", () => showRequestFailed(true));
document.addEventListener("htmx:responseError", ({ detail: { xhr } }) => showRequestFailed(!xhr.getResponseHeader("X-Sign-In"), xhr.status));
document.addEventListener("htmx:afterRequest", (event) => event.detail.successful && showRequestFailed(false));
document.addEventListener("change", (event) => event.target.type === "file" && refuseLargeFiles(event.target));
document.addEventListener("click", (event) => {
  const button = event.target.closest("[data-copy]");
  if (button) copy(button);
});
document.addEventListener("submit", (event) => {
  const question = event.submitter?.dataset.confirm;
  if (question && !confirm(question)) event.preventDefault();
});
