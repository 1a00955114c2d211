// An event tree's page. Its form works without this script, which sends it without leaving the page.

import { guardUnsaved } from "../unsaved.js";
import { sheet } from "./fields.js";
import { hasUnsavedValues, isBusy, press, showState } from "./saving.js";

// At once, and not when the answer comes, as by then the next thing is being typed.
function moveOnFrom(control) {
  if (control.closest(".new-barrier, .more")) document.getElementById("id_new-label").focus();
  else if (control.matches(".end input")) sheet().querySelector(".end input:placeholder-shown")?.focus();
  control.closest(".more")?.removeAttribute("open");
}

function onSubmit(event) {
  if (event.target !== sheet()) return;
  event.preventDefault();
  press(event.submitter.name, event.submitter.value);
  moveOnFrom(document.activeElement);
}

function onClick(event) {
  const button = event.target.closest("button");
  // The second click of two may meet another button, which has moved under the pointer.
  if (button?.form === sheet() && button.type === "submit" && event.detail > 1 && (isBusy() || button.name !== "history")) event.preventDefault();
  if (button && "discards" in button.dataset && event.detail < 2) button.closest("li").remove();
  const link = event.target.closest("main a[href], header a[href]");
  if (!link || event.defaultPrevented || event.ctrlKey || event.metaKey || event.shiftKey) return;
  const address = new URL(link.getAttribute("href"), location);
  if (link.closest("#marked")) {
    event.preventDefault();
    document.getElementById(address.hash.slice(1)).focus();
  } else if (address.pathname + address.search !== location.pathname + location.search && (hasUnsavedValues() || isBusy())) {
    event.preventDefault();
    press("command", "save", () => location.assign(address));
  }
}

function onInput() {
  const state = sheet().dataset.state;
  if ([undefined, "saved", "unsaved"].includes(state)) showState(hasUnsavedValues() ? "unsaved" : "saved");
}

guardUnsaved(() => hasUnsavedValues() || isBusy() || sheet().querySelector(".aside li") !== null, "#sheet");
document.addEventListener("submit", onSubmit);
document.addEventListener("click", onClick);
document.addEventListener("input", onInput);
