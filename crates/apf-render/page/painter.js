// Draws the world, from the ground up.

import { Pen } from "./pen.js";
import { WAYS, along, clamp, element, enclosing, robotCount, run } from "./run.js";
import { wayOf } from "./tape.js";

/** @import { Camera } from "./camera.js" */
/** @import { Motion } from "./motion.js" */
/** @import { Xy } from "./run.js" */
/** @import { State } from "./tape.js" */

/** @typedef {{robot: number, path: {frame: number, at: Xy}[]}} Chosen */

/** With fewer pixels than this between points, the coil and decided moves are left out. */
const MIN_DETAILED_CELL = 3.5;
/** A few robots stay visible from afar, and a crowd does not run together. */
const MIN_RADIUS = clamp(80 / Math.sqrt(robotCount), 0.4, 1.3);

export class Painter {
  #pen = new Pen(element("world"));
  #camera;
  #motion;

  /** @param {Camera} camera @param {Motion} motion */
  constructor(camera, motion) {
    this.#camera = camera;
    this.#motion = motion;
  }

  /** @param {State} state @param {Chosen | null} chosen @param {boolean} inCycle */
  paint(state, chosen, inCycle) {
    const [pen, camera] = [this.#pen, this.#camera];
    camera.size = pen.begin();
    camera.fit(camera.fitted);
    const { cell } = camera;
    const radius = Math.max(0.29 * cell, Math.min(0.42 * cell, 3), MIN_RADIUS);
    const robots = this.#motion.places.map((place) => camera.toScreen(place));
    /** @param {Xy} at */
    const isSeen = (at) => camera.shows(at, cell + 10);
    const { head, tail, frames } = state.facts;

    this.#ground(enclosing(run.grid?.map((corner) => camera.toScreen(corner)) ?? robots));
    if (cell >= MIN_DETAILED_CELL) this.#coil(state.facts.coilColumns, state.facts.coilRows);
    const targets = run.targets.map((target) => camera.toScreen(this.#motion.toWorld(target)));
    pen.circles("target", targets.filter(isSeen), Math.max(0.4 * cell, MIN_RADIUS), clamp(0.05 * cell, 0.3, 2.2));
    if (frames > 0 && state.facts.phase > 0) this.#agreedAxes(frames > 1 ? "box" : "robot");
    if (chosen) this.#trail(chosen, state);
    robots.forEach((at, robot) => {
      if (!state.intents[robot] || cell < MIN_DETAILED_CELL || !isSeen(at)) return;
      const way = camera.heading(WAYS[wayOf(state, robot)]);
      pen.arrowhead("muted", along(at, way, 0.66 * cell), way, 0.22 * cell);
    });
    if (inCycle) this.#cycle();
    pen.circles("robot", robots.filter((at, robot) => robot !== head && robot !== tail && isSeen(at)), radius);
    // Messages name robots by number, and with no head or tail there is room for it.
    if (!run.meanings && radius >= 10) robots.forEach((at, robot) => this.#label(at, 0.8 * radius, `${robot}`));

    const large = Math.max(radius, 4);
    if (tail >= 0) this.#role("tail", robots[tail], 1.12 * large, [[-1, -1], [1, -1], [1, 1], [-1, 1]], large);
    if (head >= 0) this.#role("head", robots[head], 1.55 * large, WAYS, large);
    if (chosen) {
      const at = robots[chosen.robot];
      const ways = run.privateAxes[chosen.robot].map((way) => camera.heading(WAYS[way]));
      pen.circles("chosen", [at], 1.75 * large, 2);
      pen.axes("chosen", at, ways, Math.max(1.5 * cell, 34), 1.75 * large);
    }
    if (run.ending.culprit !== null && state.step === run.moves) this.#alarm(robots[run.ending.culprit], large);
  }

  /** The grid, and the rectangle around the robots. @param {Xy[]} box In pixels. */
  #ground(box) {
    const [pen, camera] = [this.#pen, this.#camera];
    const [left, top] = camera.near(along(box[0], [1, 1], -this.#pad()));
    const [right, bottom] = camera.near(along(box[1], [1, 1], this.#pad()));
    /** @type {Xy[]} */
    const outline = [[left, top], [right, top], [right, bottom], [left, bottom], [left, top]];
    pen.polygons("tint", [outline]);
    if (camera.cell >= 2 * MIN_DETAILED_CELL) {
      const seen = camera.visible();
      const [low, high] = run.grid ?? seen;
      /** @param {number} axis */
      const span = (axis) => between(Math.max(low[axis], seen[0][axis]), Math.min(high[axis], seen[1][axis]));
      const columns = span(0).map((x) => this.#onScreen([[x, low[1]], [x, high[1]]]));
      const rows = span(1).map((y) => this.#onScreen([[low[0], y], [high[0], y]]));
      for (const line of [...columns, ...rows]) pen.lines("grid", [line], Math.min(camera.cell / 16, 1));
    }
    pen.lines("box", [outline], 1.2);
  }

  /** @param {number} columns @param {number} rows */
  #coil(columns, rows) {
    const [[first], [last]] = enclosing(this.#camera.visible().map((corner) => this.#motion.toAgreed(corner)));
    const path = between(Math.max(first - 1, 0), Math.min(last + 1, columns - 1)).flatMap((x) =>
      (x % 2 ? [rows - 1, 0] : [0, rows - 1]).map((y) => this.#motion.toWorld([x, y])),
    );
    this.#pen.lines("coil", [this.#onScreen(path)], 0.2 * this.#camera.cell);
  }

  /** They run along the enclosing rectangle from its corner, clear of the robots. @param {string} ink */
  #agreedAxes(ink) {
    const [origin, ...axes] = this.#motion.axes;
    const ways = axes.map((axis) => this.#camera.heading(axis));
    const corner = ways.reduce((at, way) => along(at, way, -this.#pad()), this.#camera.toScreen(origin));
    this.#pen.axes(ink, corner, ways, Math.max(2.6 * this.#camera.cell, 40));
  }

  /** @param {Chosen} chosen @param {State} state */
  #trail({ robot, path }, state) {
    const past = path.filter(({ frame }) => frame <= state.frame).map(({ at }) => at);
    const width = clamp(0.09 * this.#camera.cell, 1.5, 5);
    this.#pen.circles("chosen", this.#onScreen(past.slice(0, 1)), 1.4 * width);
    if (run.detail === "frames") this.#pen.circles("chosen", this.#onScreen(past), width / 2);
    else this.#pen.lines("chosen", [this.#onScreen([...past, this.#motion.places[robot]])], width);
  }

  /** @param {"head" | "tail"} role @param {Xy} at @param {number} reach @param {Xy[]} corners @param {number} radius */
  #role(role, at, reach, corners, radius) {
    this.#pen.polygons(role, [corners.map((corner) => along(at, corner, reach))]);
    if (radius >= 6) this.#label(at, radius, role[0].toUpperCase());
  }

  /** @param {Xy} at @param {number} radius @param {string} text */
  #label(at, radius, text) {
    this.#pen.text("paper", along(at, [0, 1], 0.08 * radius), `700 ${1.3 * radius}px`, text);
  }

  #cycle() {
    const camera = this.#camera;
    const width = Math.max(0.05 * camera.cell, 1.5);
    for (const [from, to] of run.cycle) {
      const way = camera.heading(along(to, from, -1));
      const tip = along(camera.toScreen(to), way, -0.3 * camera.cell);
      this.#pen.lines("alarm", [[camera.toScreen(from), along(tip, way, -width * 2)]], width);
      // Short enough that a move and its reverse show as a double arrow.
      this.#pen.arrowhead("alarm", tip, way, 0.17 * camera.cell);
    }
  }

  /** @param {Xy} at @param {number} radius */
  #alarm(at, radius) {
    this.#pen.circles("alarm", [at], radius + 0.5);
    this.#pen.circles("alarm", [at], 1.9 * radius, 3);
    const cross = [1, -1].map((slope) => [-0.45, 0.45].map((part) => along(at, [1, slope], part * radius)));
    this.#pen.lines("paper", cross, 0.22 * radius);
  }

  #pad() {
    return Math.max(0.6 * this.#camera.cell, 7);
  }

  /** For paths that follow the grid. @param {Xy[]} points */
  #onScreen(points) {
    return points.map((point) => this.#camera.near(this.#camera.toScreen(point)));
  }
}

/** The pattern as it was given, for the side panel. */
export function paintPattern() {
  const pen = new Pen(element("pattern"));
  const [width, height] = pen.begin();
  const [low, high] = enclosing(run.pattern);
  const cell = Math.min((width - 4) / (high[0] - low[0] + 1), (height - 4) / (high[1] - low[1] + 1), 18);
  /** @type {Xy[]} */
  const centres = run.pattern.map(([x, y]) => [
    width / 2 + (x - (low[0] + high[0]) / 2) * cell,
    height / 2 - (y - (low[1] + high[1]) / 2) * cell,
  ]);
  pen.circles("target", centres, Math.max(0.38 * cell, 1));
}

/** The whole numbers in a range. @param {number} low @param {number} high */
function between(low, high) {
  const first = Math.ceil(low);
  return Array.from({ length: Math.max(Math.floor(high) - first + 1, 0) }, (_, index) => first + index);
}
