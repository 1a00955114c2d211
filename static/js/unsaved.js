// The browser asks before leaving typing that has not been sent. Every form that takes much typing gets this unasked.

const FEW_FIELDS = 2;
const NOT_TYPED = ["hidden", "checkbox", "radio", "file", "submit", "button"];

const ownGuards = [];
let isTouched = false;
let sending = null;

// For a script that saves without leaving the page, and so knows better. `forms` selects those that it answers for.
export function guardUnsaved(isUnsaved, forms) {
  ownGuards.push({ isUnsaved, forms });
}

function isWorthAsking(form) {
  const typed = [...form.elements].filter((field) => field.matches("input, select, textarea") && !field.readOnly && !NOT_TYPED.includes(field.type));
  if (typed.some((field) => field.type === "password")) return false;
  // Whoever presses another form's button, such as Undo, does not mean to leave, so then any typing counts.
  const few = sending?.type === "submit" && !sending.defaultPrevented && sending.target.closest("main") ? 0 : FEW_FIELDS;
  return typed.length > few || typed.some((field) => field.type === "textarea");
}

// By the values and not by input events, as a script may set a field for a key or a paste.
function isChanged(field) {
  if (["checkbox", "radio"].includes(field.type)) return field.checked !== field.defaultChecked;
  if (field.type === "select-one") {
    const options = [...field.options];
    return field.selectedOptions[0] !== (options.findLast((option) => option.defaultSelected) ?? options.find((option) => !option.disabled));
  }
  if (field.type === "select-multiple") return [...field.options].some((option) => option.selected !== option.defaultSelected);
  return field.matches("input, textarea") && field.type !== "file" && field.value !== field.defaultValue;
}

function isUnsent(form) {
  if (sending?.target === form && !sending.defaultPrevented) return false;
  if ("unsent" in form.dataset) return true;
  if (ownGuards.some(({ forms }) => forms && form.matches(forms)) || !isWorthAsking(form)) return false;
  // A refused form comes back with the typing as its initial values.
  const wasRefused = form.matches("[data-answers-form] form:has([role=alert], .is-invalid)");
  return wasRefused || (isTouched && [...form.elements].some(isChanged));
}

function noteTouch(event) {
  if (event.target.form) [isTouched, sending] = [true, null];
}

for (const type of ["input", "keydown", "paste"]) document.addEventListener(type, noteTouch, { capture: true });
document.addEventListener("submit", (event) => (sending = event));
document.addEventListener("htmx:beforeOnLoad", ({ detail: { xhr, requestConfig } }) => {
  if (xhr.getResponseHeader("HX-Redirect")) sending = { target: requestConfig.elt };
});
addEventListener("beforeunload", (event) => {
  const forms = [...document.querySelectorAll("main form[method=post]")];
  if (forms.some(isUnsent) || ownGuards.some(({ isUnsaved }) => isUnsaved())) event.preventDefault();
});
