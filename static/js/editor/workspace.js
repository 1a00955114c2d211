// The page's talk with the server. Requests go one at a time, in the order asked, so nobody has to wait for the screen.

import { viewerOf } from "../diagram-viewer.js";
import { send } from "../sign-in.js";
import { guardUnsaved } from "../unsaved.js";
import { allNodes, canvas, choose, chosen, elementAt, frame, placeOf } from "./nodes.js";
import { showPicture } from "./picture.js";

const GATES_REMEMBERED = 40;
const SECONDS_BETWEEN_LOOKS = 4;
// These may move the selection, but are no choice of a gate to add to.
const KEEPING_THE_GATE = ["undo", "redo", "save", "replace"];

export const editor = document.getElementById("editor");
export const panel = document.getElementById("panel");
export const viewer = viewerOf(editor.querySelector(".diagram-viewer"));
export const shown = () => document.getElementById("selection").dataset;
export const details = () => document.getElementById("details");

const asked = new URLSearchParams(location.search);
// How this reader looks at the tree. It is no part of the study.
export const view = { root: asked.getAll("root"), cut: asked.getAll("cut"), closed: [], open: [] };

const adderField = (name) => document.getElementById("adder")?.elements.namedItem(name);

let queue = Promise.resolve();
let waiting = 0;
let latestChoice = null;
let savedValues = "";
let valuesAtRequest = new Map();
let refusals = 0;
let presses = 0;

const valuesOf = (form) => (form ? new URLSearchParams(new FormData(form)).toString() : "");
const typedFields = () => [...(details()?.querySelectorAll("[type=text], select, textarea") ?? [])];
// A strength or a row is named by its position, which a colleague can change. Its label says what it is for.
const meaningOf = (field) => (field.closest(".chances") ? field.labels[0].textContent : field.name);
const fieldMeaning = (meaning) => typedFields().find((field) => meaningOf(field) === meaning);
export const hasUnsavedValues = () => valuesOf(details()) !== savedValues;
const addingTo = () => adderField("node")?.value ?? "";
const samePlace = () => ({ node: shown().node, under: shown().under, adding_to: addingTo() });
export const isBusy = () => waiting > 0;

export function enqueue(task) {
  editor.ariaBusy = String(++waiting > 0);
  queue = queue
    .then(task)
    .catch((error) => {
      document.getElementById("request-failed").hidden = false;
      console.error(error);
    })
    .finally(() => (editor.ariaBusy = String(--waiting > 0)));
  return queue;
}

// What was typed in the panel is saved first. A task is dropped if a refusal comes that its asker had not yet seen.
export function afterSaving(task, otherwise) {
  const refusalsSeen = refusals;
  return enqueue(async () => {
    if (refusals === refusalsSeen && hasUnsavedValues()) await post(new FormData(details()));
    if (refusals === refusalsSeen) await task();
    else otherwise?.();
  });
}

async function regions(fields, options) {
  const query = new URLSearchParams({ ...fields, regions: "" });
  for (const [key, values] of Object.entries(view)) for (const value of values) query.append(key, value);
  valuesAtRequest = new Map(typedFields().map((field) => [field.name, field.value]));
  const response = await send(`${location.pathname}?${query}`, options);
  if (!response.ok || response.redirected) throw new Error(`The server answered ${response.status} at ${response.url}`);
  const parsed = document.createElement("template");
  parsed.innerHTML = await response.text();
  document.getElementById("request-failed").hidden = true;
  return [...parsed.content.children];
}

// True unless the server refused.
export async function post(data) {
  const body = data instanceof FormData ? data : new URLSearchParams(data);
  if (!body.has("seen")) body.set("seen", shown().revision);
  if (KEEPING_THE_GATE.includes(body.get("command")) || adderField("label").value) body.set("adding_to", addingTo());
  render(await regions({}, { method: "POST", body }));
  if ("refused" in shown()) refusals++;
  return !("refused" in shown());
}

export async function load(fields = samePlace(), wanted = () => true) {
  const parts = await regions(fields);
  if (wanted()) render(parts);
}

// Each press of a key is a request of its own, though it may equal the last, as after an undo that was passed over.
export const command = (fields) => afterSaving(() => post({ node: shown().node, under: shown().under, press: ++presses, ...fields }));

export function select(element) {
  const place = (latestChoice = placeOf(element));
  if (element.classList.contains("collapsed")) view.open = [...view.open, place.node].slice(-GATES_REMEMBERED);
  choose(element);
  viewer.reveal(element);
  const wanted = () => latestChoice === place;
  return afterSaving(() => wanted() && load(place, wanted)).then(() => {
    if (!wanted()) return;
    latestChoice = null;
    choose(elementAt(shown()));
  });
}

export function tell(text, style) {
  const note = Object.assign(document.createElement("div"), { className: `alert ${style}`, textContent: text });
  document.getElementById("notice").replaceChildren(note);
}

export function fold() {
  const { node } = placeOf(chosen());
  view.closed = view.closed.includes(node) ? view.closed.filter((id) => id !== node) : [...view.closed, node].slice(-GATES_REMEMBERED);
  afterSaving(() => load());
}

function replace(part) {
  if (part.id === canvas.id) showPicture(part.firstElementChild);
  else if ("append" in part.dataset) document.getElementById(part.id).append(...part.childNodes);
  else document.getElementById(part.id).replaceChildren(...part.childNodes);
}

function render(parts) {
  const before = { ...shown() };
  const focused = document.activeElement;
  const anchor = chosen() && placeOf(chosen());
  const moreFields = document.getElementById("more-fields")?.open;
  const focusedMeaning = typedFields().includes(focused) && meaningOf(focused);
  const typedMeanwhile = typedFields()
    .filter((field) => field.value !== valuesAtRequest.get(field.name))
    .map((field) => [meaningOf(field), field.value]);
  viewer.redraw(
    () => parts.forEach(replace),
    () => (anchor && elementAt(anchor)) ?? canvas.querySelector(".node"),
  );
  if (moreFields) document.getElementById("more-fields")?.setAttribute("open", "");
  if (parts.some((part) => part.id === "panel")) savedValues = valuesOf(details());
  for (const [meaning, value] of before.node === shown().node ? typedMeanwhile : []) {
    const field = fieldMeaning(meaning);
    if (field) field.value = value;
  }
  decorate();
  if (before.node !== shown().node || before.under !== shown().under) viewer.reveal(chosen());
  restoreFocus(focused, focusedMeaning, before);
  const query = new URLSearchParams([["node", shown().node], ...view.root.map((id) => ["root", id])]);
  history.replaceState(null, "", shown().node ? `?${query}` : location.pathname);
  editor.dispatchEvent(new Event("rendered"));
}

function decorate() {
  const going = new Set([...panel.querySelectorAll("[data-going]")].map((item) => item.dataset.going));
  for (const element of allNodes()) {
    element.tabIndex = -1;
    element.classList.toggle("going", going.has(element.dataset.node));
  }
  choose((latestChoice && elementAt(latestChoice)) ?? elementAt(shown()));
}

function restoreFocus(focused, meaning, before) {
  const needed = editor.querySelector("#panel .is-invalid, #panel [type=checkbox][name=confirmed], #panel [data-focus]");
  if (needed && ("refused" in shown() || before.panel !== shown().panel)) needed.focus();
  else if (!focused.isConnected) {
    const again = before.node === shown().node && (meaning ? fieldMeaning(meaning) : document.getElementById(focused.id));
    (again || frame).focus({ preventScroll: true });
    if (again?.type === "text") again.setSelectionRange(focused.selectionStart, focused.selectionEnd);
  }
}

// Other people's changes appear by themselves. A panel that is being worked in keeps what it was shown with.
async function lookForChanges() {
  if (document.hidden || isBusy()) return;
  const answer = await fetch(editor.dataset.revisionUrl).then((response) => response.json()).catch(() => null);
  if (!answer || isBusy() || answer.revision <= Number(shown().revision)) return;
  enqueue(async () => {
    const parts = await regions(samePlace());
    const inUse = hasUnsavedValues() || "refused" in shown() || panel.contains(document.activeElement);
    if (inUse) shown().revision = answer.revision;
    render(parts.filter((part) => part.id !== "notice" && !(inUse && part.id === "panel")));
  });
}

savedValues = valuesOf(details());
decorate();
setInterval(lookForChanges, SECONDS_BETWEEN_LOOKS * 1000);
guardUnsaved(hasUnsavedValues, "#editor form");
