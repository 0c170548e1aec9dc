// Loads the page again every few seconds, and swaps in the part that changes.
"use strict";

const EVERY_MILLIS = 3000;
const FOCUSABLE = "a, button, summary, pre";
const wanted = document.getElementById("refresh");
const stale = document.getElementById("stale");

function identity(element) {
  return [element.tagName, element.getAttribute("href"), element.getAttribute("aria-label")].join();
}

// Keeps the keyboard's place, open details, and how far a stack trace is scrolled.
function swap(old, fresh) {
  const focused = old.contains(document.activeElement) ? document.activeElement : null;
  const alike = (root) => [...root.querySelectorAll(FOCUSABLE)].filter((each) => identity(each) === identity(focused));
  const place = focused && alike(old).indexOf(focused);
  const open = [...old.querySelectorAll("details")].map((each) => each.open);
  const scrolled = [...old.querySelectorAll("pre")].map((each) => [each.scrollLeft, each.scrollTop]);
  old.replaceWith(fresh);
  fresh.querySelectorAll("details").forEach((each, i) => (each.open = open[i]));
  fresh.querySelectorAll("pre").forEach((each, i) => each.scrollTo(...(scrolled[i] ?? [0, 0])));
  if (focused) {
    (alike(fresh)[place] ?? document.getElementById("main")).focus({ preventScroll: true });
  }
}

// A swap would lose a click that has begun, or text that is being copied.
function isInUse(part) {
  return part.matches(":active") || !getSelection().isCollapsed;
}

async function refresh() {
  try {
    if (wanted.checked && !document.hidden) {
      const response = await fetch(location.href, { headers: { "X-Refresh": "1" }, signal: AbortSignal.timeout(20000) });
      const fresh = new DOMParser().parseFromString(await response.text(), "text/html").getElementById("live");
      const old = document.getElementById("live");
      stale.hidden = fresh !== null;
      if (fresh && !fresh.isEqualNode(old) && wanted.checked && !isInUse(old)) {
        swap(old, fresh);
      }
    }
  } catch (unreachable) {
    stale.hidden = false;
  }
  setTimeout(refresh, EVERY_MILLIS);
}

wanted.checked = sessionStorage.getItem("cdi-async.refresh") !== "false";
wanted.addEventListener("change", () => sessionStorage.setItem("cdi-async.refresh", wanted.checked));
document.getElementById("switch").hidden = false;
setTimeout(refresh, EVERY_MILLIS);
