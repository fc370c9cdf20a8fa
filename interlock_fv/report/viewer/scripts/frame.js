// What every page shares: its data, the address after the #, the trail at the top and the theme.
import { fill, html } from "./dom.js";

export const data = JSON.parse(document.getElementById("data").textContent);
let leaving = new AbortController();

/** A whole number from the address, such as the 3 of #step=3. */
export function asked(key) {
  const value = new URLSearchParams(location.hash.slice(1)).get(key);
  return /^\d+$/.test(value) ? Number(value) : null;
}

export function address(parts) {
  return `#${new URLSearchParams(parts)}`;
}

/** Changes one part of the address without drawing the page again. */
export function note(key, value) {
  const parts = new URLSearchParams(location.hash.slice(1));
  parts.set(key, value);
  try {
    history.replaceState(null, "", address(parts));
  } catch {
    // Some browsers refuse in a sandboxed frame, or when it is done often. The page works without.
  }
}

export function onKey(listener) {
  document.addEventListener("keydown", listener, { signal: leaving.signal });
}

export function onLeave(listener) {
  leaving.signal.addEventListener("abort", listener);
}

/** Draws `page()`, which returns its `content` and a `trail` of [text, address], whenever the address changes. */
export function start(page) {
  const main = document.getElementById("page");
  const draw = () => {
    leaving.abort();
    leaving = new AbortController();
    const { trail, content } = page();
    const links = trail.map(([text, href]) => (href ? html("a", { href }, text) : html("span", text)));
    fill(document.getElementById("trail"), html("strong", "interlock-fv"), links);
    fill(main, content);
  };
  addEventListener("hashchange", () => {
    draw();
    scrollTo(0, 0);
    main.focus({ preventScroll: true });
  });
  document.getElementById("theme").addEventListener("click", () => {
    const root = document.documentElement;
    const isDark = root.dataset.theme
      ? root.dataset.theme === "dark"
      : matchMedia("(prefers-color-scheme: dark)").matches;
    root.dataset.theme = isDark ? "light" : "dark";
  });
  draw();
}
