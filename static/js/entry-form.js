// Shows only the fields that the choices so far call for. The server applies the same conditions.

function holds(form, condition) {
  return Object.entries(condition).every(([name, wanted]) =>
    name === "not" ? !holds(form, wanted) : wanted.includes(form.elements[name].value),
  );
}

function offerKinds(form) {
  const select = form.querySelector("[data-kinds]");
  const kinds = select && JSON.parse(select.dataset.kinds)[form.elements.effect.value];
  for (const option of select?.options ?? []) option.disabled = Boolean(kinds) && !kinds.includes(option.value);
  if (kinds && !kinds.includes(select.value)) select.value = kinds[0];
}

function showAsked(form) {
  offerKinds(form);
  for (const field of form.querySelectorAll("[data-asked-when]")) {
    const hidden = !holds(form, JSON.parse(field.dataset.askedWhen));
    field.hidden = hidden;
    for (const hint of form.querySelectorAll(`[data-follows="${field.dataset.field}"]`)) hint.hidden = hidden;
  }
  for (const section of form.querySelectorAll(".form-section")) section.hidden = !section.querySelector(".field:not([hidden])");
}

function foldSpareHoles(button) {
  const isBlank = (row) => [...row.querySelectorAll("input")].every((input) => !input.value);
  const spare = [...button.form.querySelectorAll("[data-spare]")].filter(isBlank);
  for (const row of spare) row.hidden = true;
  button.hidden = !spare.length;
  button.addEventListener("click", () => {
    const row = spare.shift();
    row.hidden = false;
    row.querySelector("select").value = row.previousElementSibling.querySelector("select").value;
    row.querySelector("input").focus();
    button.hidden = !spare.length;
  });
}

for (const form of document.querySelectorAll("form:has(.form-section, [data-asked-when])")) {
  form.addEventListener("change", () => showAsked(form));
  window.addEventListener("pageshow", () => showAsked(form));
  showAsked(form);
}
document.querySelectorAll("#another-hole").forEach(foldSpareHoles);
document.querySelector(".is-invalid")?.focus();
document.addEventListener("click", (event) => {
  const button = event.target.closest("[data-stability]");
  if (button) button.form.elements.stability.value = button.dataset.stability;
});
