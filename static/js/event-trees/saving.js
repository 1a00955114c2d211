// Presses go to the server one at a time and in order, each with what had been typed by then. Nobody has to wait for one.

import { fieldNamed, fields, isOfNewBarrier, isUnsaved, markAsChanged, setAside, setValue, sheet, typedSince, values } from "./fields.js";
import { betweenGestures, keepingThePlace, swapIn } from "./swapping.js";
import { pageAfter } from "./transport.js";

// Each has its button's `name` and `value`, what was `typed` since the press before it, and what to do `afterwards`.
const presses = [];
let asServed = values();
let atLastPress = asServed;

export const isBusy = () => presses.length > 0;
export const hasUnsavedValues = () => fields().some(isUnsaved);

// Undo and redo leave the typing in its fields. Any other button takes it along.
const saves = (press) => press.name === "command";

export function press(name, value, afterwards) {
  const pressed = { name, value, afterwards, typed: typedSince(atLastPress) };
  for (const field of saves(pressed) ? fields() : []) {
    if (isOfNewBarrier(field.name)) setValue(field, field.dataset.stored);
  }
  atLastPress = values();
  if (presses.push(pressed) === 1) sendNext();
}

export function showState(state) {
  sheet().dataset.state = state;
  sheet().ariaBusy = String(isBusy());
}

async function sendNext() {
  showState("saving");
  const [pressed] = presses;
  const sent = new Map([...asServed, ...pressed.typed.map(({ name, value }) => [name, value])]);
  const hidden = [...sheet().querySelectorAll("[type=hidden]")].map(({ name, value }) => [name, value]);
  const page = await pageAfter(sheet().action, [...hidden, ...sent, [pressed.name, pressed.value]]);
  await betweenGestures();
  if (page?.leadsTo) return leaveFor(page.leadsTo);
  keepingThePlace(() => (page ? takeAnswer(page, sent) : giveBack("failed")));
  if (isBusy()) sendNext();
  else if (sheet().dataset.state === "saved") pressed.afterwards?.();
}

// The tree has gone. The browser asks about whatever was typed after the press.
function leaveFor(address) {
  presses.shift();
  asServed = new Map(fields().map((field) => [field.name, field.dataset.stored]));
  const wasTypedOn = isBusy() || typedSince(atLastPress).length > 0;
  keepingThePlace(() => giveBack(wasTypedOn ? "stopped" : "saved"));
  location.assign(address);
}

// No press that waits is sent, and the typing of each returns to the fields.
function giveBack(state) {
  const typings = [...presses.splice(0), { typed: typedSince(atLastPress) }];
  for (const field of fields()) setValue(field, asServed.get(field.name));
  atLastPress = asServed;
  showState(state);
  return putBack(typings);
}

function takeAnswer(page, sent) {
  const latest = typedSince(atLastPress);
  const changedHere = new Set(fields().flatMap(({ name, dataset }) => (sent.get(name) === dataset.stored ? [] : [name, dataset.with])));
  const storedBefore = new Map(fields().map((field) => [field.name, field.dataset.stored]));
  const answered = presses.shift();
  swapIn(page);
  atLastPress = asServed = values();

  const typings = [...presses, { typed: latest }];
  const lastTyped = new Map(typings.flatMap((each) => each.typed).map(({ name, value }) => [name, value]));
  const clashing = fields().filter(({ name, dataset }) => {
    const isOthers = !isOfNewBarrier(name) && !(saves(answered) && changedHere.has(name));
    return lastTyped.has(name) && isOthers && ![storedBefore.get(name), lastTyped.get(name)].includes(dataset.stored);
  });
  for (const field of clashing) markAsChanged(field, lastTyped.get(field.name));
  const isRefused = sheet().dataset.state === "refused";
  const needsALook = isRefused || sheet().querySelector(".is-invalid") || [...lastTyped.keys()].some((name) => !fieldNamed(name));
  if (needsALook || !presses.every(stillMeansTheSame)) {
    const dropped = presses.splice(0).length;
    showState(isRefused ? "refused" : dropped ? "stopped" : "unsaved");
    return putBack([{ ...answered, typed: [] }, ...typings]);
  }
  for (const each of presses) putBack([{ typed: each.typed.filter(({ name }) => !(saves(each) && isOfNewBarrier(name))) }]);
  atLastPress = values();
  const focus = putBack([{ typed: latest }]);
  showState(hasUnsavedValues() ? "unsaved" : "saved");
  return focus;
}

// A button that was pressed before a colleague's change came into view must not act on that change.
function stillMeansTheSame({ name, value }) {
  if (name === "history" || value === "save") return true;
  return !("hasNews" in sheet().dataset) && [...sheet().elements].some((each) => each.name === name && each.value === value);
}

// It gives the field in which each name's typing now stands, where that is another than its own.
function putBack(typings) {
  const elsewhere = new Map();
  let barrierIsTaken = false;
  for (const typing of typings) {
    for (const each of typing.typed) {
      const field = fieldNamed(each.name);
      if (field && !(barrierIsTaken && isOfNewBarrier(each.name))) setValue(field, each.value);
      else if (each.words && each.name !== "confirmed") elsewhere.set(each.name, setAside(each, field ? "waiting" : "left-over"));
    }
    // What was typed after this press describes another barrier.
    barrierIsTaken ||= saves(typing) && fields().some((field) => isOfNewBarrier(field.name) && isUnsaved(field));
  }
  return elsewhere;
}
