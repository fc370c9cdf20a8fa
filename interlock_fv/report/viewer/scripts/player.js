// Steps through a run with buttons, a slider and the arrow keys, and keeps the step in the URL.
import { fill, html } from "./dom.js";
import { note, onKey, onLeave } from "./frame.js";

export class Player {
  #timer = null;

  /** `show(index)` draws a step, and `caption(index)` names it. Playing takes a step every `pause` ms. */
  constructor({ count, first, show, caption, pause = 1100 }) {
    Object.assign(this, { count, show, caption, pause });
    const button = (text, label, onclick) =>
      html("button", { type: "button", "aria-label": label, title: label, onclick }, text);
    this.toggle = html("button.play", { type: "button", onclick: () => this.#play() }, "Play");
    this.slider = html("input", { type: "range", min: 1, max: count, "aria-label": "Step" });
    this.slider.addEventListener("input", () => this.go(this.slider.value - 1));
    this.counter = html("span.counter");
    this.element = html(
      "div.player",
      button("|‹", "First step", () => this.go(0)),
      button("‹", "Previous step", () => this.go(this.index - 1)),
      this.toggle,
      button("›", "Next step", () => this.go(this.index + 1)),
      button("›|", "Last step", () => this.go(count - 1)),
      this.slider,
      this.counter,
    );
    onKey((event) => this.#key(event));
    onLeave(() => this.#stop());
    this.#set(first);
  }

  go(index) {
    this.#stop();
    this.#set(index);
    note("step", this.index + 1);
  }

  #set(index) {
    this.index = Math.min(Math.max(index, 0), this.count - 1);
    this.slider.value = this.index + 1;
    this.slider.setAttribute("aria-valuetext", this.caption(this.index));
    fill(this.counter, this.caption(this.index));
    this.show(this.index);
  }

  #stop() {
    clearInterval(this.#timer);
    this.#timer = null;
    fill(this.toggle, "Play");
  }

  #play() {
    if (this.#timer) return this.go(this.index);
    if (this.index === this.count - 1) this.#set(0);
    fill(this.toggle, "Pause");
    this.#timer = setInterval(() => {
      this.#set(this.index + 1);
      if (this.index === this.count - 1) this.go(this.index);
    }, this.pause);
  }

  #key(event) {
    const modified = event.shiftKey || event.ctrlKey || event.altKey || event.metaKey;
    if (modified || event.target.matches("input, select")) return;
    const steps = new Map([
      ["ArrowLeft", this.index - 1],
      ["ArrowRight", this.index + 1],
      ["Home", 0],
      ["End", this.count],
    ]);
    if (steps.has(event.key)) this.go(steps.get(event.key));
    else if (event.key === " " && !event.target.matches("button, summary")) this.#play();
    else return;
    event.preventDefault();
  }
}
