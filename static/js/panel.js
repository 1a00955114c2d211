// Conveniences on the analyst's panel pages. Each page also works without them.

for (const shortcuts of document.querySelectorAll(".checklist-all")) shortcuts.hidden = false;

document.addEventListener("click", (event) => {
  const { check, print: prints } = event.target.dataset;
  if (check) for (const box of event.target.closest(".checklist").querySelectorAll("input")) box.checked = check === "all";
  if (prints !== undefined) print();
});

// The scale's table always ends in one empty row.
for (const row of document.querySelectorAll("tr[data-spare]")) row.hidden = true;
document.querySelector("table.terms")?.addEventListener("input", (event) => {
  event.target.closest("tr").nextElementSibling?.removeAttribute("hidden");
});

function moveDown(select) {
  const column = select.closest("td").cellIndex;
  for (let row = select.closest("tr").nextElementSibling; row; row = row.nextElementSibling) {
    const next = row.cells[column].querySelector("select");
    if (next) return next.focus();
  }
}

// In the grid, a digit on any keyboard answers and goes down the expert's column, as their paper form does.
document.querySelector(".answer-grid")?.addEventListener("keydown", (event) => {
  const select = event.target;
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  const digit = ["0123456789", "۰۱۲۳۴۵۶۷۸۹", "٠١٢٣٤٥٦٧٨٩"].map((digits) => digits.indexOf(event.key)).find((place) => place >= 0);
  // On a scale of ten words or more, a digit may be the start of a longer number.
  const option = !select.querySelector('[data-key="10"]') && select.querySelector(`[data-key="${digit}"]`);
  if (!option && event.key !== "Enter") return;
  event.preventDefault();
  if (option) option.selected = true;
  moveDown(select);
});
