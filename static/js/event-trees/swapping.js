// Put the server's page in the place of this one, under the hands of someone who goes on typing.

import { sheet } from "./fields.js";
import { fitWindow } from "./picture.js";

const NOTICES = "#content > .alert[role=status]";
const ROOM_FOR_A_MESSAGE = 32;
const LONGEST_GESTURE_MS = 3000;

let gesture = Promise.resolve();

// A click or a composed character is lost if its element is replaced halfway.
function watch(start, ...ends) {
  document.addEventListener(start, () => {
    gesture = new Promise((resolve) => {
      for (const end of ends) document.addEventListener(end, () => setTimeout(resolve), { once: true });
      setTimeout(resolve, LONGEST_GESTURE_MS);
    });
  });
}
watch("pointerdown", "pointerup", "pointercancel", "change");
watch("compositionstart", "compositionend");

export const betweenGestures = () => gesture;

export function swapIn(page) {
  const old = sheet();
  const openMenu = old.querySelector(".more[open]")?.id;
  document.title = page.title;
  document.querySelectorAll(NOTICES).forEach((notice) => notice.remove());
  page.getElementById("marked").before(...page.querySelectorAll(NOTICES));
  for (const list of old.querySelectorAll(".aside ul")) page.getElementById(list.id).prepend(...list.children);
  document.querySelector(".model-bar").replaceWith(page.querySelector(".model-bar"));
  old.replaceWith(page.getElementById("sheet"));
  document.getElementById(openMenu)?.setAttribute("open", "");
  htmx.process(sheet());
  fitWindow();
}

// `change` gives the field in which each name's typing now stands, where that is another than its own.
export function keepingThePlace(change) {
  const was = document.activeElement;
  const { top, bottom } = was.getBoundingClientRect();
  const selection = [was.selectionStart, was.selectionEnd, was.selectionDirection];
  const [row, scrolled, sideways] = [was.closest(".paths tr")?.id, scrollY, sheet().querySelector(".table-responsive").scrollLeft];
  const elsewhere = change();
  sheet().querySelector(".table-responsive").scrollLeft = sideways;
  const same = was.isConnected ? was : document.getElementById(was.id);
  const heir = elsewhere.get(was.name) ?? same;
  if (heir && !heir.disabled) heir.focus({ preventScroll: true });
  else if (row) {
    // A field does not hand on to the one that now stands in its row: the next keys would land on another path.
    const next = was.matches("button") && document.getElementById(row)?.querySelector(".end input");
    (next || sheet().querySelector(".table-responsive")).focus({ preventScroll: true });
  } else same?.closest("td")?.querySelector("button:enabled")?.focus({ preventScroll: true });
  if (heir?.type === "text") heir.setSelectionRange(...selection);
  const isAnchor = same?.closest("fieldset") && bottom > 0 && top < innerHeight;
  scrollTo({ top: isAnchor ? scrollY + same.getBoundingClientRect().top - top : scrolled, behavior: "instant" });
  // The bar grows with a refusal, and must not come to cover what is being typed.
  const covered = isAnchor ? same.getBoundingClientRect().bottom + ROOM_FOR_A_MESSAGE - document.getElementById("save-bar").getBoundingClientRect().top : 0;
  if (covered > 0) scrollBy({ top: covered, behavior: "instant" });
}
