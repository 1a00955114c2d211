// Change the evidence without losing the diagram's place or the focus. The server holds every rule.

import { viewerOf } from "./diagram-viewer.js";
import { send } from "./sign-in.js";

const STATE_KEYS = { KeyY: "yes", KeyN: "no", Delete: "unknown", Backspace: "unknown", Space: "next" };

const root = document.getElementById("evidence");
const failed = document.getElementById("request-failed");
const nodeAt = (key) => [...root.querySelectorAll(".node")].find((node) => node.dataset.node === key);
let queue = Promise.resolve();
let waiting = 0;

function redraw(fresh, key) {
  const element = root.querySelector(".diagram-viewer");
  if (!element) return;
  const viewer = viewerOf(element);
  const swap = () => viewer.canvas.replaceChildren(...fresh.querySelector(".diagram-canvas").children);
  viewer.redraw(swap, () => nodeAt(key));
  viewer.reveal(viewer.canvas.querySelector("[aria-current]"));
}

async function load(query, key) {
  const response = await send(query);
  const fresh = new DOMParser().parseFromString(await response.text(), "text/html").getElementById("evidence");
  if (!fresh) throw new Error(response.statusText);
  const focused = document.activeElement;
  const [chosen, name] = ["marked", "id_label"].map((id) => document.getElementById(id)?.value);
  for (const region of root.querySelectorAll("[data-region]")) {
    region.replaceChildren(...fresh.querySelector(`#${region.id}`).childNodes);
  }
  for (const [id, value] of [["marked", chosen], ["id_label", name]]) {
    if (value && document.getElementById(id)) document.getElementById(id).value = value;
  }
  redraw(fresh, key);
  root.dataset.query = fresh.dataset.query;
  history.replaceState(null, "", response.url);
  for (const field of document.querySelectorAll('.site-header [name="next"]')) field.value = location.pathname + location.search;
  if (focused.isConnected) return;
  const named = new URLSearchParams(query).get("node") ?? key;
  const again = document.getElementById(focused.id) ?? nodeAt(focused.dataset.node ?? named) ?? document.getElementById("marked");
  again.focus({ preventScroll: !new URLSearchParams(query).has("node") || Boolean(focused.id) });
}

// One at a time, each from the evidence that the last one left, so that quick clicks all count.
function enqueue(query, key) {
  waiting += 1;
  root.setAttribute("aria-busy", "true");
  queue = queue
    .then(() => load(query(), key))
    .then(() => (failed.hidden = true), () => (failed.hidden = false))
    .finally(() => root.setAttribute("aria-busy", String(--waiting > 0)));
}

function mark(key, state) {
  enqueue(() => `${root.dataset.query}&${new URLSearchParams({ mark: key, as: state })}`, key);
}

root.addEventListener("click", (event) => {
  const href = event.target.closest("a")?.getAttribute("href");
  if (!href?.startsWith("?") || event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  const asked = new URLSearchParams(href);
  if (asked.has("mark")) mark(asked.get("mark"), asked.get("as") ?? "next");
  else enqueue(() => href);
});

root.addEventListener("keydown", (event) => {
  const node = event.target.closest("a.node");
  if (!node || !(event.code in STATE_KEYS) || event.ctrlKey || event.metaKey || event.altKey) return;
  event.preventDefault();
  mark(node.dataset.node, STATE_KEYS[event.code]);
});

// A form carries the evidence that it was drawn with, so its button is pressed again once the marks on their way are in.
function pressAfterMarks({ name, value }) {
  queue.then(() => {
    if (!failed.hidden) return;
    [...root.querySelectorAll("#kept button")].find((button) => button.name === name && button.value === value)?.click();
  });
}

root.addEventListener("submit", (event) => {
  if (event.target.id === "marker") mark(event.target.elements.mark.value, event.submitter.value);
  else if (waiting > 0 && event.target.closest("#kept")) pressAfterMarks(event.submitter);
  else return;
  event.preventDefault();
});
