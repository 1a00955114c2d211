// The fields of an event tree's page. A field's name means one path or barrier, whatever else changes.

export const sheet = () => document.getElementById("sheet");
export const fields = () => [...sheet().querySelectorAll("[data-stored]")];
export const fieldNamed = (name) => sheet().elements.namedItem(name);
export const isOfNewBarrier = (name) => name.startsWith("new-");

const valueOf = (field) => (field.type === "checkbox" && !field.checked ? "" : field.value);
const wordsFor = (field, value) => [...(field.options ?? [])].find((option) => option.value === value)?.text ?? value;

export const values = () => new Map(fields().map((field) => [field.name, valueOf(field)]));
export const isUnsaved = (field) => valueOf(field).trim() !== field.dataset.stored.trim();

export function setValue(field, value) {
  if (field.type === "checkbox") field.checked = Boolean(value);
  else if (field.value !== value) field.value = value;
}

// The fields that no longer have these values. A figure's kind and value go together.
export function typedSince(before) {
  const changed = (field) => field && valueOf(field) !== before.get(field.name);
  return fields()
    .filter((field) => changed(field) || changed(fieldNamed(field.dataset.with)))
    .map((field) => ({ name: field.name, value: valueOf(field), words: wordsFor(field, valueOf(field)), place: field.dataset.place }));
}

// As the server marks a value that two people have changed.
export function markAsChanged(field, value) {
  const words = { theirs: wordsFor(field, field.dataset.stored) || "—", mine: wordsFor(field, value) || "—" };
  const note = Object.assign(document.createElement("div"), { className: "field-error", id: `${field.id}_error` });
  note.textContent = sheet().dataset.changedWords.replace(/%\((\w+)\)s/g, (_whole, key) => words[key]);
  document.getElementById(note.id)?.remove();
  field.after(note);
  field.classList.add("is-invalid");
  field.setAttribute("aria-describedby", note.id);
  const line = document.getElementById("marked-line").content.cloneNode(true);
  Object.assign(line.querySelector("a"), { hash: field.id, textContent: field.dataset.place });
  line.querySelector("span").textContent = note.textContent;
  document.getElementById("marked").append(line);
}

// Typing with no field to stand in gets one in the bar. It is returned, so that the typing can go on there.
export function setAside({ place, words }, list) {
  const line = document.getElementById("aside-line").content.cloneNode(true);
  const field = line.querySelector("input");
  line.querySelector("bdi").textContent = place;
  field.value = words;
  document.getElementById(list).append(line);
  return field;
}
