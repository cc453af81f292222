const LINK = '.st-key-menu [data-testid="stPageLink"] a';
const CLOSE = '[data-testid="stSidebarCollapseButton"] button';
const OPENER = '[data-testid="stPopoverButton"][aria-expanded="true"]';
const POPOVER = '[data-testid="stPopoverBody"]';

// On a phone the menu lies over the page, and Streamlit leaves it there when one of our links is followed.
function onClick({ target }) {
  if (!target.closest?.(LINK)) return;
  const isOverPage = document.querySelector('[data-testid="stMain"]').getBoundingClientRect().left === 0;
  if (isOverPage) document.querySelector(CLOSE)?.click();
}

// A popover is at the end of the document, so Tab would reach it only after the rest of the page.
function onKey(event) {
  const { key, shiftKey, target } = event;
  if (key !== "Tab") return;
  const opener = [...document.querySelectorAll(OPENER)].pop();
  const popover = [...document.querySelectorAll(POPOVER)].pop();
  if (!opener || !popover) return;
  if (target === opener && !shiftKey) {
    const parts = partsOf(popover);
    parts.forEach(putBackInOrder);
    if (parts.some(takesFocus)) event.preventDefault();
  } else if (popover.contains(target)) {
    const wayBack = document.createElement("span");
    Object.assign(wayBack, { tabIndex: 0, onfocus: () => opener.focus() });
    wayBack.style.position = "fixed";
    popover[shiftKey ? "before" : "after"](wayBack);
    setTimeout(() => wayBack.remove());
  }
}

function partsOf(root) {
  return root ? [...root.querySelectorAll("*")].flatMap((part) => [part, ...partsOf(part.shadowRoot)]) : [];
}

// Streamlit takes a popover's controls out of the Tab order once the focus has left it.
function putBackInOrder(element) {
  const before = element.dataset?.tabindex;
  if (before === undefined) return;
  delete element.dataset.tabindex;
  if (before) element.setAttribute("tabindex", before);
  else element.removeAttribute("tabindex");
}

function takesFocus(element) {
  if (element.tabIndex < 0) return false;
  element.focus();
  return element.getRootNode().activeElement === element;
}

export default function () {
  if (window.weibullLabMenus) return;
  window.weibullLabMenus = true;
  window.addEventListener("click", onClick);
  window.addEventListener("keydown", onKey, true);
}
