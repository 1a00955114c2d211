// The pages of event trees: a window no higher than its picture, keys for undo, and focus that survives each save.

import { viewerOf } from "./diagram-viewer.js";

const MOST_OF_THE_SCREEN = 0.95;
const READABLE_SCALE = 0.62;
const LEAST_SCALE = 0.45;
const HISTORY_KEYS = { KeyZ: "undo", KeyY: "redo" };

function fitWindow() {
  const frame = document.querySelector(".picture .diagram-window");
  const picture = frame?.querySelector("svg");
  if (!picture) return;
  const scale = Math.max(READABLE_SCALE, Math.min(1, frame.clientWidth / picture.width.baseVal.value));
  frame.style.blockSize = `${Math.ceil(Math.min(picture.height.baseVal.value * scale, MOST_OF_THE_SCREEN * innerHeight))}px`;
  // The viewer starts in a timer. A bow-tie is better seen whole and small than cut off.
  const viewer = viewerOf(frame.closest(".diagram-viewer"));
  setTimeout(() => (viewer.fittingScale >= LEAST_SCALE ? viewer.fit() : viewer.reveal(picture.querySelector(".top"))));
}

// htmx gives the focus back to what is still there. This is for a mistake, the next thing to type, or a button that has gone.
function moveFocus(was) {
  const trouble = document.querySelector("#content .is-invalid, #sheet [role=alert]");
  if (trouble) {
    trouble.focus({ preventScroll: true });
    trouble.scrollIntoView({ block: "center", behavior: "instant" });
  } else if (was.closest(".new-barrier, .more")) document.getElementById("id_new-label")?.focus();
  else if (was.matches(".end input")) document.querySelector(".end input:placeholder-shown")?.focus();
  else if (was.closest(".paths") && document.activeElement === document.body) {
    (document.getElementById(was.closest("tr").id) ?? document).querySelector(".end input")?.focus();
  }
}

// It would copy the viewer's style attribute, which the content security policy forbids.
htmx.config.attributesToSettle = [];

let focused;
document.addEventListener("htmx:beforeSwap", () => (focused = document.activeElement));
document.addEventListener("htmx:afterSwap", (event) => {
  fitWindow();
  if (event.target.id === "content") moveFocus(focused);
});

addEventListener("beforeunload", (event) => {
  const fields = document.querySelectorAll("#sheet input[type=text]");
  if ([...fields].some((field) => field.value !== field.defaultValue)) event.preventDefault();
});

document.addEventListener("keydown", (event) => {
  if (!(event.ctrlKey || event.metaKey) || !(event.code in HISTORY_KEYS)) return;
  // In a field with unsaved typing, the keys are the browser's.
  if (event.target.matches("input") && event.target.value !== event.target.defaultValue) return;
  event.preventDefault();
  document.getElementById(event.shiftKey ? "redo" : HISTORY_KEYS[event.code])?.click();
});

fitWindow();
