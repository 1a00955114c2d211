// The grid of events moves and pastes as a spreadsheet does.

import "./figure.js";
import { pasteCells } from "./pasting.js";

const form = document.getElementById("grid");

function column(field) {
  const name = field.closest("[data-field]").dataset.field;
  return [...form.querySelectorAll(`[data-field="${name}"] > *`)].filter((cell) => cell.offsetParent);
}

form.addEventListener("keydown", (event) => {
  if (event.key !== "Enter" || event.isComposing || !event.target.matches("[data-field] > *")) return;
  event.preventDefault();
  if (event.ctrlKey || event.metaKey) return form.requestSubmit();
  const cells = column(event.target);
  const next = cells[cells.indexOf(event.target) + (event.shiftKey ? -1 : 1)] ?? form.querySelector(".sticky-actions button");
  next.focus();
  next.select?.();
});

// A list box takes no text, so the browser may aim its paste at the page.
document.addEventListener("paste", (event) => {
  if (document.activeElement.matches("#grid [data-field] > *")) pasteCells(event, document.activeElement);
});

const refused = form.querySelector(".is-invalid, tr:has([role=alert]) [type=text]");
refused?.focus({ preventScroll: true });
refused?.scrollIntoView({ block: "center", behavior: "instant" });
