// Ctrl+Z and Ctrl+Y press the page's buttons.

const HISTORY_KEYS = { KeyZ: "undo", KeyY: "redo" };

document.addEventListener("keydown", (event) => {
  if (!(event.ctrlKey || event.metaKey) || event.altKey || !(event.code in HISTORY_KEYS)) return;
  // In a field with unsaved typing, the keys are the browser's.
  const field = event.target;
  if (field.matches("input") && (field.closest(".aside") || field.value !== (field.dataset.stored ?? field.defaultValue))) return;
  event.preventDefault();
  if (!event.repeat) document.getElementById(event.shiftKey ? "redo" : HISTORY_KEYS[event.code])?.click();
});
