// The Model page. Its links and forms work without this script, which sends them without leaving the page.

import { focusAdder } from "./adder.js";
import { allowDragging } from "./dragging.js";
import "./figure.js";
import { listenToKeys } from "./keys.js";
import { canvas, chosen, frame } from "./nodes.js";
import "./preview.js";
import { renameInPlace } from "./renaming.js";
import "./search.js";
import { afterSaving, details, enqueue, fold, hasUnsavedValues, isBusy, load, post, select, shown, view, viewer } from "./workspace.js";

const canEdit = document.getElementById("adder") !== null;
const FOLLOWED_BY_CAUSES = ["add", "make_gate"];

function onDiagramClick(event) {
  const element = event.target.closest(".node");
  if (!element) return;
  event.preventDefault();
  frame.focus({ preventScroll: true });
  // Not "dblclick", which is lost when the picture is redrawn between the two clicks.
  if (event.detail < 2 || element !== chosen()) select(element);
  else if (event.target.closest("g")) fold();
  else if (canEdit) renameInPlace();
}

function onClick(event) {
  if (event.target.closest("[data-fold]")) fold();
  const link = event.target.closest("main a[href], header a[href]");
  if (!link || event.defaultPrevented || event.ctrlKey || event.metaKey || event.shiftKey) return;
  if (link.getAttribute("href").startsWith("?")) {
    event.preventDefault();
    const { root, ...fields } = Object.fromEntries(new URLSearchParams(link.search));
    if (root !== undefined) view.root = root ? [root] : [];
    if (!link.closest("#panel")) frame.focus();
    const ownNode = fields.node === shown().node;
    afterSaving(() => load(ownNode ? { ...fields, node: shown().node } : fields));
  } else if (hasUnsavedValues() || isBusy()) {
    event.preventDefault();
    afterSaving(() => location.assign(link.href));
  }
}

function onSubmit(event) {
  const form = event.target;
  if (!("command" in form.dataset)) return;
  event.preventDefault();
  const data = new FormData(form, event.submitter);
  if (form === details()) enqueue(() => shown().node === data.get("node") && details() && post(new FormData(details())));
  else if (form.matches("#adder-notes > *")) afterSaving(() => form.isConnected && answer(form, data));
  else afterSaving(async () => (await post(data)) && FOLLOWED_BY_CAUSES.includes(data.get("command")) && focusAdder());
}

async function answer(note, data) {
  const isDone = await post(data);
  note.remove();
  if (isDone) focusAdder();
}

function switchProjector({ currentTarget: button }) {
  button.ariaPressed = String(document.body.classList.toggle("projecting"));
  viewer.start();
  frame.focus({ preventScroll: true });
}

document.getElementById("projector").addEventListener("click", switchProjector);
canvas.addEventListener("click", onDiagramClick);
document.addEventListener("click", onClick);
document.addEventListener("submit", onSubmit);
listenToKeys(canEdit);
if (canEdit) allowDragging();
(document.getElementById("top_label") ?? frame).focus({ preventScroll: true });
