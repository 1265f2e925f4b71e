// The bar of phases. It is laid out in playing time, so a phase of one move can still be seen.

import { clamp, element, grouped, phaseInk, run, textElement } from "./run.js";

export class Timeline {
  #bar = element("timeline");
  seconds = 0;
  frames = 0;

  /** Each stage, with the second and the frame at which it begins. */
  spans = run.stages.map((stage) => {
    const span = { ...stage, begins: this.seconds, first: this.frames };
    this.seconds += stage.seconds;
    this.frames += stage.frames;
    return span;
  });

  /** @param {(frame: number) => void} onScrub */
  constructor(onScrub) {
    const bar = this.#bar;
    for (const { phase, inCycle, moves, seconds } of this.spans) {
      const span = textElement("span", inCycle ? "cycle" : phase === null ? "…" : phase ? `${phase}` : "");
      const name = phase === null ? "Many phases" : phase ? `Phase ${phase}` : "No phase";
      span.title = `${name}; moves: ${grouped(moves)}`;
      span.classList.toggle("cycle", inCycle);
      span.style.flexGrow = `${seconds}`;
      span.style.setProperty("--ink", phaseInk(phase));
      bar.append(span);
    }
    bar.ariaValueMax = `${run.moves}`;
    /** @param {PointerEvent} event */
    const scrub = (event) => {
      if (!bar.hasPointerCapture(event.pointerId)) return;
      const { left, width } = bar.getBoundingClientRect();
      onScrub(Math.round(this.frameAt(((event.clientX - left) / width) * this.seconds)));
    };
    bar.addEventListener("pointerdown", (event) => {
      bar.setPointerCapture(event.pointerId);
      scrub(event);
    });
    bar.addEventListener("pointermove", scrub);
  }

  /** With a fraction. @param {number} time */
  frameAt(time) {
    const span = this.spans.findLast(({ begins }) => begins <= time);
    return span ? span.first + clamp((time - span.begins) / span.seconds, 0, 1) * span.frames : 0;
  }

  /** @param {number} frame */
  timeOf(frame) {
    const span = this.spanOf(frame);
    return span ? span.begins + ((frame - span.first) / span.frames) * span.seconds : 0;
  }

  /** @param {number} frame */
  spanOf(frame) {
    return this.spans.findLast(({ first }) => first <= frame);
  }

  /** @param {number} frame @param {number} step */
  show(frame, step) {
    element("playhead").style.left = `${(100 * this.timeOf(frame)) / (this.seconds || 1)}%`;
    this.#bar.ariaValueNow = `${step}`;
  }
}
