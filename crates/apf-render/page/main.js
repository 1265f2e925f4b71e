// Joins the tape, the picture and the controls.

import { Camera } from "./camera.js";
import { listenToGestures } from "./gestures.js";
import { Motion } from "./motion.js";
import { Painter, paintPattern } from "./painter.js";
import { describeConditions, describePhase, describeRobot, introduce } from "./panel.js";
import { along, clamp, element, enclosing, grouped, robotCount, run } from "./run.js";
import { Tape, pointOf } from "./tape.js";
import { Timeline } from "./timeline.js";

/** @import { Chosen } from "./painter.js" */
/** @import { Xy } from "./run.js" */

const tape = new Tape();
const camera = new Camera();
const motion = new Motion();
const painter = new Painter(camera, motion);
const timeline = new Timeline(goTo);
const speed = /** @type {HTMLSelectElement} */ (element("speed"));
const counter = /** @type {HTMLInputElement} */ (element("step"));
const prefersStillness = matchMedia("(prefers-reduced-motion: reduce)");
const prefersDark = matchMedia("(prefers-color-scheme: dark)");

/** The frame, with a fraction while it plays. */
let position = 0;
let isPlaying = false;
/** @type {Chosen | null} */
let chosen = null;
/** When the picture was last drawn, if another is on its way. @type {number | null} */
let drawnAt = null;

/** Each with the id of its button, if it has one, and its keys. @type {[string, string[], () => void][]} */
const COMMANDS = [
  ["play", [" ", "k"], () => setPlaying(!isPlaying)],
  ["back", ["arrowleft"], () => goTo(tape.state.frame - 1)],
  ["forward", ["arrowright"], () => goTo(tape.state.frame + 1)],
  ["", ["home"], () => goTo(0)],
  ["", ["end"], () => goTo(tape.lastFrame)],
  ["", ["[", "pageup"], () => goTo(timeline.spanOf(tape.state.frame - 1)?.first ?? 0)],
  ["", ["]", "pagedown"], () => goTo(timeline.spans.find(({ first }) => first > position)?.first ?? tape.lastFrame)],
  ["", ["arrowup"], () => (speed.selectedIndex = Math.min(speed.selectedIndex + 1, speed.length - 1))],
  ["", ["arrowdown"], () => (speed.selectedIndex = Math.max(speed.selectedIndex - 1, 0))],
  ["zoom-in", ["+", "="], () => camera.zoom(1.5)],
  ["zoom-out", ["-"], () => camera.zoom(1 / 1.5)],
  ["fit", ["f"], () => camera.fit(camera.fitted === run.bounds ? enclosing(motion.places) : run.bounds)],
  ["turn", ["r"], () => camera.orient([(camera.view[0] + 3) % 4, (camera.view[1] + 3) % 4])],
  ["mirror", ["m"], () => camera.orient([(6 - camera.view[0]) % 4, (6 - camera.view[1]) % 4])],
  ["upright", ["u"], () => camera.orient(run.upright ?? camera.view)],
  ["theme", ["d"], switchTheme],
  ["", ["n"], () => choose(((chosen?.robot ?? -1) + 1) % robotCount)],
  ["", ["escape"], () => choose(-1)],
];

/** Pauses at a frame. Only a single step is shown as motion. @param {number} frame */
function goTo(frame) {
  const from = position;
  setPlaying(false);
  position = clamp(frame, 0, tape.lastFrame);
  tape.seek(position);
  if (Math.abs(position - from) > 1) motion.follow(tape.state, Infinity);
  refresh();
}

/** @param {boolean} plays */
function setPlaying(plays) {
  if (plays && position === tape.lastFrame) goTo(0);
  isPlaying = plays;
  element("play").ariaPressed = `${plays}`;
}

/** @param {number} robot Or -1 for none. */
function choose(robot) {
  chosen = robot < 0 ? null : { robot, path: tape.path(robot) };
}

/** @param {Xy} pixel */
function chooseAt(pixel) {
  const distances = motion.places.map((place) => Math.hypot(...along(camera.toScreen(place), pixel, -1)));
  const least = distances.reduce((first, second) => Math.min(first, second), Math.max(0.6 * camera.cell, 12));
  choose(distances.indexOf(least));
  refresh();
}

function switchTheme() {
  const { style } = document.documentElement;
  const isDark = style.colorScheme ? style.colorScheme === "dark" : prefersDark.matches;
  style.colorScheme = isDark ? "light" : "dark";
  repaintAll();
}

function repaintAll() {
  paintPattern();
  refresh();
}

/** Brings the words up to date, and asks for a picture. An idle page draws none. */
function refresh() {
  describe();
  if (drawnAt !== null) return;
  drawnAt = performance.now();
  requestAnimationFrame(draw);
}

function describe() {
  const { state } = tape;
  describePhase(state, isInCycle());
  describeConditions(state);
  describeRobot(state, chosen?.robot, camera.view);
  timeline.show(position, state.step);
  if (document.activeElement !== counter) counter.value = grouped(state.step);
}

function isInCycle() {
  return timeline.spanOf(position)?.inCycle ?? false;
}

/** @param {number} now */
function draw(now) {
  // A tab that was hidden goes on where it was.
  const seconds = clamp((now - (drawnAt ?? now)) / 1000, 0, 0.25);
  if (isPlaying) {
    position = timeline.frameAt(timeline.timeOf(position) + seconds * Number(speed.value));
    // The small addition keeps rounding from undoing a frame that was reached.
    tape.seek(Math.floor(position + 1e-6));
    if (position === tape.lastFrame) setPlaying(false);
    describe();
  }
  const isMoving = motion.follow(tape.state, prefersStillness.matches ? Infinity : seconds);
  painter.paint(tape.state, chosen, isInCycle());
  drawnAt = isPlaying || isMoving ? now : null;
  if (drawnAt !== null) requestAnimationFrame(draw);
}

for (const [id, , command] of COMMANDS.filter(([id]) => id)) {
  element(id).addEventListener("click", (event) => {
    // After a click with the mouse, Space should play, not press this button again.
    if (event.detail > 0) element(id).blur();
    command();
    refresh();
  });
}
addEventListener("keydown", (event) => {
  const { target, key } = event;
  const isTaken = target === counter || target === speed || (target instanceof HTMLButtonElement && key === " ");
  const command = COMMANDS.find(([, keys]) => keys.includes(key.toLowerCase()))?.[2];
  if (!command || isTaken || event.ctrlKey || event.metaKey || event.altKey) return;
  event.preventDefault();
  command();
  refresh();
});
counter.addEventListener("focus", () => {
  setPlaying(false);
  counter.select();
});
counter.addEventListener("keydown", ({ key }) => key === "Enter" && counter.blur());
counter.addEventListener("blur", () => {
  const step = Number.parseInt(counter.value.replaceAll(",", ""));
  if (step >= 0) tape.seekStep(step);
  goTo(tape.state.frame);
});
listenToGestures(camera, refresh, chooseAt);
new ResizeObserver(repaintAll).observe(element("world"));
prefersDark.addEventListener("change", repaintAll);

// For scripts and tests: the step on show, and where each robot stands and is drawn.
Object.assign(window, {
  apf: () => ({
    step: tape.state.step,
    robots: motion.places.map((_, robot) => pointOf(tape.state, robot)),
    pixels: motion.places.map((place) => camera.toScreen(place)),
  }),
});

introduce(tape.lastFrame);
motion.follow(tape.state, Infinity);
refresh();
