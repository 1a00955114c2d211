// The keyboard. Letters go by their place on it where the layout is not Latin, so they work in Persian too.

import { addToSelection } from "./adder.js";
import { destination } from "./dragging.js";
import { allNodes, chosen, frame, isGate, neighbour, placeOf } from "./nodes.js";
import { renameInPlace, switchGate } from "./renaming.js";
import { afterSaving, command, details, editor, enqueue, fold, load, post, select, shown, tell } from "./workspace.js";

let held = null;
let typedAhead = null;

const openPanel = (panel) => afterSaving(() => load({ node: shown().node, under: shown().under, panel }));

function move(key) {
  const next = neighbour(chosen(), key);
  if (next) select(next);
}

function shift(key) {
  const backwards = document.dir === "rtl" ? "ArrowRight" : "ArrowLeft";
  if (chosen().dataset.parent) command({ command: [backwards, "ArrowUp"].includes(key) ? "earlier" : "later" });
}

function hold(how) {
  held = { command: how, ...placeOf(chosen()) };
  tell(editor.dataset.held, "alert-light passing");
}

function paste(how = held?.command) {
  if (!held) return;
  const fields = { ...held, command: how, ...destination(chosen()) };
  afterSaving(async () => (await post(fields)) && how === "move" && (held = null));
}

// The panel may still be on its way. Keys pressed until then are kept, as a figure that lost a digit would still look right.
function editFigure() {
  const keys = (typedAhead = []);
  enqueue(async () => {
    await (details() ? Promise.resolve() : load()).finally(() => (typedAhead = null));
    if (!details()) return;
    const field = [...details().querySelectorAll("[name=type], [name=value], [name=figure]")].findLast((each) => each.offsetParent);
    field.focus();
    if (field.type !== "text") return;
    field.select();
    for (const key of keys) {
      if (key === "Enter") return details().requestSubmit();
      if (key === "Escape") return frame.focus();
      if (key === "Backspace") document.execCommand("delete");
      else if (key.length === 1) document.execCommand("insertText", false, key);
    }
  });
}

const arrows = (prefix, action) => Object.fromEntries(["Up", "Down", "Left", "Right"].map((way) => [`${prefix}Arrow${way}`, () => action(`Arrow${way}`)]));

const READING = { ...arrows("", move), " ": () => isGate(chosen()) && fold() };
const EDITING = {
  ...arrows("Shift+", shift),
  A: addToSelection,
  Insert: addToSelection,
  Enter: renameInPlace,
  F2: renameInPlace,
  E: editFigure,
  G: () => (isGate(chosen()) ? switchGate() : openPanel("develop")),
  M: () => openPanel("place"),
  Delete: () => openPanel("delete"),
  Backspace: () => openPanel("delete"),
  "Ctrl+X": () => hold("move"),
  "Ctrl+C": () => hold("copy"),
  "Ctrl+V": () => paste(),
  "Ctrl+Shift+V": () => paste("reuse"),
};
const HISTORY = { "Ctrl+Z": "undo", "Ctrl+Y": "redo", "Ctrl+Shift+Z": "redo" };

function nameOf(event) {
  const letter = /^[a-z]$/i.test(event.key) ? event.key.toUpperCase() : /^Key(.)$/.exec(event.code)?.[1];
  return (event.ctrlKey || event.metaKey ? "Ctrl+" : "") + (event.altKey ? "Alt+" : "") + (event.shiftKey ? "Shift+" : "") + (letter ?? event.key);
}

function leave(from) {
  frame.focus();
  if (from.closest("#panel") && !details() && shown().node) enqueue(() => load());
}

function actionFor(event, canEdit) {
  const [name, target] = [nameOf(event), event.target];
  const isTyping = target.matches("input, textarea, select");
  if (target.matches(".renaming")) return null;
  if (typedAhead) return () => typedAhead.push(event.key);
  if (name === "Escape") return () => leave(target);
  // An empty bar has no typing of its own to undo.
  const mayUndo = !isTyping || (target.matches("#adder [name=label]") && !target.value);
  if (canEdit && name in HISTORY && mayUndo) return () => command({ command: HISTORY[name] });
  if (isTyping) return null;
  if (event.key === "/") return () => document.getElementById("search").select();
  if (!(frame.contains(target) || target === document.body)) return null;
  if (!chosen()) return name.startsWith("Arrow") && allNodes().length ? () => select(allNodes()[0]) : null;
  return READING[name] ?? (canEdit ? EDITING[name] : null);
}

export function listenToKeys(canEdit) {
  const onKey = (event) => {
    const action = !event.isComposing && actionFor(event, canEdit);
    if (!action) return;
    event.preventDefault();
    action();
  };
  document.addEventListener("keydown", onKey, true);
}
