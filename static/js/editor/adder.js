// The bar that adds causes. It is emptied at once and never redrawn, so the next cause can be typed without a pause.

import { guardUnsaved } from "../unsaved.js";
import { allNodes, parentOf, placeOf } from "./nodes.js";
import { afterSaving, editor, load, post, shown } from "./workspace.js";

const form = document.getElementById("adder");
const notes = document.getElementById("adder-notes");
const TYPED = ["label", "kind", "k", "figure", "value", "id"];
const field = (name) => form.elements.namedItem(name);
let onTheirWay = 0;

export function focusAdder() {
  field("label").focus();
}

// After an undo, or a colleague's change, the bar may have stayed with another gate than the selected one.
export function addToSelection() {
  focusAdder();
  afterSaving(() => field("node")?.hasAttribute("data-apart") && load({ node: shown().node, under: shown().under }));
}

function suggestId() {
  const next = field("node")?.dataset;
  field("id").placeholder = (field("kind").value === "event" ? next?.nextEvent : next?.nextGate) ?? "";
}

function clear() {
  for (const name of ["label", "value", "k", "id"]) field(name).value = "";
  field("kind").value = "event";
  for (const error of form.querySelectorAll(".field-error, .alert")) error.remove();
  for (const input of form.querySelectorAll(".is-invalid")) {
    input.classList.remove("is-invalid");
    input.removeAttribute("aria-invalid");
  }
}

// What cannot be added stays in sight, to be sent again.
function showDropped(data) {
  if (!data.get("label").trim()) return;
  const note = document.getElementById("dropped-cause").content.firstElementChild.cloneNode(true);
  note.querySelector("bdi").textContent = `${data.get("label")} ${data.get("value")}`;
  note.querySelector("[data-again]").addEventListener("click", () => {
    showDropped(new FormData(form));
    clear();
    for (const name of TYPED) field(name).value = data.get(name);
    note.remove();
    focusAdder();
  });
  notes.append(note);
}

async function send(data) {
  // The gate is read only now, as the cause typed before this one may have been a new gate.
  if (!field("node")) return showDropped(data);
  data.set("node", field("node").value);
  data.delete("seen");
  const typedNext = TYPED.map(field);
  try {
    if (await post(data)) return;
  } catch (error) {
    showDropped(data);
    throw error;
  }
  if (!typedNext[0].isConnected) showDropped(new Map(typedNext.map(({ name, value }) => [name, value])));
  (form.querySelector(".is-invalid") ?? field("label")).focus();
}

function add(event) {
  event.preventDefault();
  const data = new FormData(form);
  focusAdder();
  if (!data.get("label").trim()) return;
  clear();
  onTheirWay++;
  afterSaving(() => send(data), () => showDropped(data)).then(() => onTheirWay--);
}

function dismiss({ target }) {
  if (!target.closest("[data-dismiss]")) return;
  target.closest(".alert").remove();
  focusAdder();
}

function goOneGateUp(event) {
  if (!(event.altKey && event.key === "ArrowUp") || event.target.matches("select")) return;
  event.preventDefault();
  afterSaving(() => {
    const gate = allNodes().find((each) => each.dataset.node === field("node").value && each.classList.contains("whole"));
    const above = gate && parentOf(gate);
    return above && load(placeOf(above));
  });
}

if (form) {
  form.addEventListener("submit", add);
  notes.addEventListener("click", dismiss);
  form.addEventListener("change", suggestId);
  form.addEventListener("keydown", goOneGateUp);
  editor.addEventListener("rendered", suggestId);
  suggestId();
  guardUnsaved(() => onTheirWay > 0 || field("label").value.trim() !== "" || notes.querySelector("[data-again]") !== null);
}
