// Cells from a spreadsheet go into the grid row for row. All of them do, or none.

const form = document.getElementById("grid");
const note = document.getElementById("paste-note");
const unpaste = document.getElementById("unpaste");
const TAKING_NO_VALUE = /^(elicited|house_)/;

let replaced = [];

const fieldsOf = (row) => [...row.querySelectorAll("[data-field] > *")];
const nameOf = (field) => field.parentElement.dataset.field;
const folded = (text) => text.toLowerCase().replace(/[\s\p{Cf}]/gu, "").replace(/ي/g, "ی").replace(/ك/g, "ک");
const sentence = (name, values) => form.dataset[name].replace(/\{(\w+)\}/g, (_, key) => `\u2068${values[key]}\u2069`);

// Tabs part the cells. One that holds a tab or a line break comes in quotation marks, with its own ones doubled.
function rowsOf(text) {
  const cell = /(?:"((?:[^"]|"")*)"(?=[\t\n]|$)|([^\t\n]*))([\t\n]|$)/y;
  const table = text.replace(/\r\n?/g, "\n").replace(/\n$/, "");
  const rows = [[]];
  for (;;) {
    const [, inQuotes, plain, end] = cell.exec(table);
    rows.at(-1).push((inQuotes?.replaceAll('""', '"') ?? plain).trim());
    if (!end) return rows;
    if (end === "\n") rows.push([]);
  }
}

function valueFor(field, text) {
  if (field.matches("textarea")) return text;
  if (field.matches("input")) return text.replace(/\s*[\t\n]\s*/g, " ");
  return [...field.options].find((option) => [option.text, option.value].map(folded).includes(folded(text)))?.value;
}

// Why a line cannot go into its row. `wanted` is field → value.
function misfit(row, wanted, line, cells) {
  const [figure, value] = ["figure", "value"].map((name) => fieldsOf(row).find((field) => nameOf(field) === name));
  if (wanted.has(figure) && wanted.get(figure) === undefined) {
    const kinds = [...figure.options].map((option) => option.text).join("; ");
    return sentence("noChoice", { line, text: cells[[...wanted.keys()].indexOf(figure)], kinds });
  }
  const kind = [...figure.options].find((option) => option.value === (wanted.get(figure) ?? figure.value));
  if (wanted.get(value) && TAKING_NO_VALUE.test(kind.value)) return sentence("noValue", { line, id: row.dataset.event, kind: kind.text });
}

function fill(lines, start) {
  const all = [...form.querySelectorAll("tbody tr")];
  const rows = all.slice(all.indexOf(start.closest("tr")));
  const column = fieldsOf(rows[0]).indexOf(start);
  const room = fieldsOf(rows[0]).length - column;
  const columns = lines.reduce((most, cells) => Math.max(most, cells.length), 0);
  if (lines.length > rows.length) return say(sentence("tooLong", { lines: lines.length, rows: rows.length }), "danger");
  if (columns > room) return say(sentence("tooWide", { columns, room }), "danger");
  const planned = lines.map((cells, at) => {
    const fields = fieldsOf(rows[at]).slice(column);
    return new Map(cells.map((text, offset) => [fields[offset], valueFor(fields[offset], text)]));
  });
  const refusal = planned.map((wanted, at) => misfit(rows[at], wanted, at + 1, lines[at])).find(Boolean);
  if (refusal) return say(refusal, "danger");
  const values = planned.flatMap((wanted) => [...wanted]);
  // Choosing “No figure yet” empties the value too.
  replaced = rows.slice(0, lines.length).flatMap(fieldsOf).map((field) => [field, field.value]);
  put(values);
  replaced = replaced.filter(([field, value]) => field.value !== value);
  unpaste.hidden = false;
  say(sentence("pasted", { first: rows[0].dataset.event, last: rows[lines.length - 1].dataset.event }), "light");
}

function put(values) {
  for (const [field, value] of values) {
    if (field.value === value) continue;
    field.value = value;
    for (const type of ["input", "change"]) field.dispatchEvent(new Event(type, { bubbles: true }));
  }
}

// The browser's own undo does not know of values that a script has set.
unpaste?.addEventListener("click", () => {
  put(replaced);
  replaced[0]?.[0].focus();
  unpaste.hidden = true;
  Object.assign(note, { className: "", textContent: "" });
});

function say(text, style) {
  Object.assign(note, { className: `alert alert-${style}`, textContent: text });
}

export function pasteCells(event, field) {
  const text = event.clipboardData.getData("text");
  // A few words go in at the caret, as in any field.
  if (!text || (!/[\t\n\r]/.test(text) && !field.matches("select"))) return;
  event.preventDefault();
  fill(rowsOf(text), field);
}
