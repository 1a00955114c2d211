// A script's request outlasts the sign-in: the page stays as it is, says why, and sends the request again afterwards.

import { guardUnsaved } from "./unsaved.js";

const TOKEN_FIELD = "csrfmiddlewaretoken";

const notice = document.getElementById("sign-in-lapsed");
const tokenFields = () => document.querySelectorAll(`[name=${TOKEN_FIELD}]`);
const author = notice ? { "X-Form-Author": notice.dataset.author } : {};
const waiting = [];
let repeatForHtmx = null;

// It gives the cause, if the server refused for the sign-in.
function takeLapse(header) {
  const cause = header("X-Sign-In");
  if (!notice) return null;
  notice.hidden = !cause || cause === "renewed";
  for (const words of notice.querySelectorAll("[data-cause]")) words.hidden = words.dataset.cause !== cause;
  if (cause === "renewed") for (const field of tokenFields()) field.value = header("X-CSRFToken");
  if (notice.hidden) resume();
  return cause;
}

function resume() {
  for (const goOn of waiting.splice(0)) goOn();
}

// Use it in place of `fetch`. It adds the CSRF token, and does not settle until the page's own user is signed in.
export async function send(address, options = {}) {
  options.body?.delete(TOKEN_FIELD); // the server would prefer it to the header, and it may be out of date
  let cause = null;
  for (;;) {
    const headers = { ...options.headers, ...author, "X-CSRFToken": tokenFields()[0].value };
    const response = await fetch(address, { ...options, headers });
    const wasRenewed = cause === "renewed";
    cause = takeLapse((name) => response.headers.get(name));
    if (!cause || (cause === "renewed" && wasRenewed)) return response;
    if (cause !== "renewed") await new Promise((goOn) => waiting.push(goOn));
  }
}

let hasJustRenewed = false;

function afterHtmxRequest({ detail: { xhr, requestConfig } }) {
  if (!xhr.status) return;
  const cause = takeLapse((name) => xhr.getResponseHeader(name));
  const { elt: element, triggeringEvent: trigger } = requestConfig;
  const repeat = () => {
    if (trigger?.type === "submit") element.requestSubmit(trigger.submitter);
    else if (trigger?.target) htmx.trigger(trigger.target, trigger.type);
  };
  repeatForHtmx = cause ? repeat : null;
  if (cause === "renewed" && !hasJustRenewed) setTimeout(repeat);
  hasJustRenewed = cause === "renewed";
}

notice?.querySelector("button").addEventListener("click", () => {
  notice.hidden = true;
  repeatForHtmx?.();
  resume();
});
addEventListener("focus", resume);
document.addEventListener("submit", resume);
document.addEventListener("htmx:configRequest", (event) => Object.assign(event.detail.headers, author));
document.addEventListener("htmx:afterRequest", afterHtmxRequest);
guardUnsaved(() => waiting.length > 0);
