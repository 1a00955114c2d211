// A window no higher than its picture.

import { viewerOf } from "../diagram-viewer.js";

const MOST_OF_THE_SCREEN = 0.95;
const READABLE_SCALE = 0.62;
const LEAST_SCALE = 0.45;

export function fitWindow() {
  const frame = document.querySelector(".picture .diagram-window");
  const picture = frame?.querySelector("svg");
  if (!picture) return;
  const scale = Math.max(READABLE_SCALE, Math.min(1, frame.clientWidth / picture.width.baseVal.value));
  frame.style.blockSize = `${Math.ceil(Math.min(picture.height.baseVal.value * scale, MOST_OF_THE_SCREEN * innerHeight))}px`;
  // The viewer starts in a timer. A bow-tie is better seen whole and small than cut off.
  const viewer = viewerOf(frame.closest(".diagram-viewer"));
  setTimeout(() => (viewer.fittingScale >= LEAST_SCALE ? viewer.fit() : viewer.reveal(picture.querySelector(".top"))));
}

// It would copy the viewer's style attribute, which the content security policy forbids.
htmx.config.attributesToSettle = [];
document.addEventListener("htmx:afterSwap", fitWindow);
fitWindow();
