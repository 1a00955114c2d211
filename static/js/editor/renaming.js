// Change one value of the selected node from the diagram, through the panel's own form and so with all its checks.

import { chosen, frame, placeOf } from "./nodes.js";
import { afterSaving, details, editor, load, post, shown, tell } from "./workspace.js";

const NARROWEST = 180;

function saveAt(place, change, ifGone) {
  afterSaving(async () => {
    if (shown().node !== place.node || !details() || "refused" in shown()) await load(place);
    if (shown().node !== place.node || !details()) return ifGone?.();
    const data = new FormData(details());
    change(data);
    await post(data);
  });
}

export function switchGate() {
  saveAt(placeOf(chosen()), (data) => data.set("type", { or: "and", and: "or" }[data.get("type")] ?? data.get("type")));
}

export function renameInPlace() {
  const [place, was] = [placeOf(chosen()), chosen().getAttribute("aria-label")];
  const { revision } = shown();
  const [box, around] = [chosen().querySelector("rect"), frame.parentElement].map((part) => part.getBoundingClientRect());
  const width = Math.max(box.width, NARROWEST);
  const input = Object.assign(document.createElement("textarea"), { className: "renaming", dir: "auto", value: was });
  input.ariaLabel = editor.dataset.rename;
  Object.assign(input.style, {
    left: `${box.x + (box.width - width) / 2 - around.x}px`,
    top: `${box.y - around.y}px`,
    width: `${width}px`,
    height: `${Math.max(box.height, 56)}px`,
  });
  input.addEventListener("keydown", (event) => {
    if (event.isComposing || !["Enter", "Escape"].includes(event.key)) return;
    event.preventDefault();
    event.stopPropagation();
    if (event.key === "Escape") input.value = was;
    frame.focus();
  });
  input.addEventListener("blur", () => {
    // Switching to another window, such as to copy the words, is not the end of the edit.
    if (document.activeElement === input) return;
    input.remove();
    if (input.value === was) return;
    const label = input.value.replace(/\s+/g, " ");
    const relabel = (data) => {
      data.set("label", label);
      // The form may be newer than the label that the writer saw.
      data.set("seen", Math.min(revision, data.get("seen")));
      // Strengths and rows go by position, and the inputs may have had another order then.
      for (const field of details().querySelectorAll(".chances input")) data.delete(field.name);
    };
    saveAt(place, relabel, () => tell(`${editor.dataset.notRenamed} ${label}`, "alert-danger"));
  });
  frame.parentElement.append(input);
  input.focus({ preventScroll: true });
  input.select();
}
