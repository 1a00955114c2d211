// The bar that adds causes. It is emptied at once and never redrawn, so the next cause can be typed without a pause.

import { chosen, isGate, parentOf, placeOf } from "./nodes.js";
import { afterSaving, editor, load, post } from "./workspace.js";

const form = document.getElementById("adder");
const field = (name) => form.elements.namedItem(name);

export function focusAdder() {
  field("label").focus();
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

// What cannot be added stays in sight, to be copied.
function showDropped(label, value) {
  if (!label.trim()) return;
  const note = Object.assign(document.createElement("div"), { className: "alert alert-warning", role: "alert" });
  const words = Object.assign(document.createElement("bdi"), { textContent: `${label} ${value}` });
  note.append(`${form.dataset.dropped} `, words);
  document.getElementById("adder-fields").append(note);
}

async function send(data) {
  // The gate is read only now, as the cause typed before this one may have been a new gate.
  data.set("node", field("node")?.value ?? "");
  data.delete("seen");
  const label = field("label");
  const value = field("value");
  try {
    if (await post(data)) return;
  } catch (error) {
    showDropped(data.get("label"), data.get("value"));
    throw error;
  }
  if (!label.isConnected) showDropped(label.value, value.value);
  (form.querySelector(".is-invalid") ?? field("label")).focus();
}

function add(event) {
  event.preventDefault();
  const data = new FormData(form);
  focusAdder();
  if (!data.get("label").trim()) return;
  clear();
  afterSaving(() => send(data), () => showDropped(data.get("label"), data.get("value")));
}

function goOneGateUp(event) {
  if (!(event.altKey && event.key === "ArrowUp") || event.target.matches("select")) return;
  event.preventDefault();
  afterSaving(() => {
    const gate = isGate(chosen()) ? chosen() : parentOf(chosen());
    const above = gate && parentOf(gate);
    return above && load(placeOf(above));
  });
}

if (form) {
  form.addEventListener("submit", add);
  form.addEventListener("change", suggestId);
  form.addEventListener("keydown", goOneGateUp);
  editor.addEventListener("rendered", suggestId);
  suggestId();
}
