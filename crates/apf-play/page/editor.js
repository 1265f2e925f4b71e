// The two boards, with their menus of built-ins.

import { counted, element } from "../../apf-render/page/viewer.js";
import { Board } from "./board.js";
import { onPress, select } from "./dom.js";
import { ask, menu, report } from "./server.js";
import { algorithmOf, commit, edited, onChange, replace, state } from "./store.js";

/** @import { Xy } from "../../apf-render/page/run.js" */

/** @typedef {"start" | "pattern"} Side */

/** How many points a shape has when both boards are empty. */
const DEFAULT_ROBOTS = 8;

/** @type {Side[]} */
export const SIDES = ["start", "pattern"];

export const boards = {
  start: new Board("start", (marks, goesOn) => {
    const setup = edited({ start: marks.map(([point]) => point), lights: marks.filter(([, colour]) => colour) });
    (goesOn ? replace : commit)({ setup });
  }),
  pattern: new Board("pattern", (marks, goesOn) => {
    (goesOn ? replace : commit)({ setup: edited({ pattern: marks.map(([point]) => point) }) });
  }),
};

export function mountEditor() {
  for (const side of SIDES) {
    const choices = select(`${side}-menu`);
    choices.append(...[...menu.pictures, ...menu.shapes].map((name) => new Option(name)));
    choices.addEventListener("change", async () => {
      await takeBuiltIn(side, choices.value);
      // Arrow keys walk down the list; after a click, the same name can be picked again.
      if (!choices.matches(":focus-visible")) choices.value = "";
    });
    choices.addEventListener("blur", () => (choices.value = ""));
    onPress(element(`${side}-clear`), () => put(side, []));
    boards[side].fit();
  }
  select("brush").addEventListener("change", () => (boards.start.brush = select("brush").selectedIndex));
  const repaint = () => SIDES.forEach((side) => boards[side].paint());
  matchMedia("(prefers-color-scheme: dark)").addEventListener("change", repaint);
  new MutationObserver(repaint).observe(document.documentElement, { attributes: true });
  onChange(show);
}

/** Replaces a whole drawing. @param {Side} side @param {Xy[]} points */
export function put(side, points) {
  commit({ setup: edited(side === "start" ? { start: points, lights: [] } : { pattern: points }), view: "draw" });
  boards[side].fit();
}

/** A shape gets as many points as the other board has, and a scatter is new each time. @param {Side} side @param {string} name */
export async function takeBuiltIn(side, name) {
  const other = hasPattern() ? state.setup[side === "start" ? "pattern" : "start"] : [];
  const robots = Math.min(other.length || state.setup[side].length || DEFAULT_ROBOTS, menu.limits.robots);
  if (name) await takeShape(side, { named: { name, robots, seed: Math.floor(Math.random() * 2 ** 32) } });
}

/** @param {Side} side @param {object} wanted The `Wanted` of src/api/menu.rs. */
export async function takeShape(side, wanted) {
  element(`${side}-board`).ariaBusy = "true";
  await ask("shape", wanted).then(({ points }) => put(side, points), (error) => report("file", "Not drawn.", error));
  element(`${side}-board`).ariaBusy = "false";
}

/** Whether the goal is the pattern. */
export function hasPattern() {
  return (state.setup.goal ?? algorithmOf(state.setup).goal) === "pattern";
}

function show() {
  const { setup } = state;
  const { name, lamps, goal } = algorithmOf(setup);
  if (boards.start.lamps !== lamps) {
    Object.assign(boards.start, { lamps, brush: 0 });
    select("brush").replaceChildren(...lamps.map((lamp) => new Option(`Light: ${lamp.name}`)));
    select("brush").hidden = lamps.length === 0;
  }
  const colours = new Map(setup.lights.map(([point, colour]) => [`${point}`, colour]));
  boards.start.show(setup.start.map((point) => [point, colours.get(`${point}`) ?? 0]));
  boards.pattern.show(setup.pattern.map((point) => [point, 0]));
  element("start-count").textContent = counted(setup.start.length, "robot");
  element("pattern-count").textContent = hasPattern() ? counted(setup.pattern.length, "point") : "";

  const aim = (setup.goal ?? goal).replace("custom", "a test of its own").replace("-", " ");
  element("other-goal").textContent = `The goal ${setup.goal ? "that is chosen" : `of ${name}`} is ${aim}, so there is no pattern to draw.`;
  element("other-goal").hidden = hasPattern();
  element("pattern-symmetry").style.visibility = hasPattern() ? "" : "hidden";
  element("pattern-board").inert = !hasPattern();
}
