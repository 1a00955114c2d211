// The outline's field indents as a word processor does.

const form = document.getElementById("outline");
let tabLeaves = false;

// Unlike setting the value, this keeps the browser's own undo.
const type = (text) => document.execCommand("insertText", false, text);
const lineStart = (field) => field.value.slice(0, field.selectionStart).lastIndexOf("\n") + 1;

function indent(field, outwards) {
  const { selectionStart: from, selectionEnd: to, value } = field;
  const start = lineStart(field);
  const end = `${value}\n`.indexOf("\n", to > from ? to - 1 : to);
  const lines = value.slice(start, end);
  const changed = lines.split("\n").map((line) => (outwards ? line.replace(/^(\t| {1,4})/, "") : `\t${line}`)).join("\n");
  if (changed === lines) return;
  field.setSelectionRange(start, end);
  type(changed);
  const caret = Math.max(start, from + changed.length - lines.length);
  if (to > from) field.setSelectionRange(start, start + changed.length);
  else field.setSelectionRange(caret, caret);
}

function onKey(event) {
  const [field, mayLeave] = [event.target, tabLeaves];
  if (event.key !== "Shift") tabLeaves = event.key === "Escape";
  if (event.key === "Tab" && !mayLeave) indent(field, event.shiftKey);
  else if (event.key !== "Enter" || event.isComposing) return;
  else if (event.ctrlKey || event.metaKey) form.requestSubmit();
  else type(`\n${/^[\t ]*/.exec(field.value.slice(lineStart(field), field.selectionStart))[0]}`);
  event.preventDefault();
}

form?.elements.text.addEventListener("keydown", onKey);
