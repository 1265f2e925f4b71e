// Draws the world, from the ground up.

import { MIN_DETAILED_CELL, drawGrid, drawPairing, drawPath, drawRulers } from "./ground.js";
import { drawAlarm, drawBodies, drawIntent, drawNextLight, drawSight, radiusAt, roleMark } from "./marks.js";
import { Pen } from "./pen.js";
import { WAYS, along, clamp, element, enclosing, robotCount, run } from "./run.js";

/** @import { Camera } from "./camera.js" */
/** @import { Motion } from "./motion.js" */
/** @import { Xy } from "./run.js" */
/** @import { Tape } from "./tape.js" */

/**
 * What the viewer adds to the tape.
 * @typedef {object} Emphasis
 * @property {number | null} chosen
 * @property {number[]} actors The robots whose event has just been stepped to.
 * @property {boolean} inCycle
 * @property {boolean} hasTrails
 * @property {boolean} isNumbered
 */

/** The trails of all robots together show at most their last so many corners. */
const MAX_TRAIL_CORNERS = 40_000;

export class Painter {
  #pen = new Pen(element("world"));
  #camera;
  #motion;

  /** @param {Camera} camera @param {Motion} motion */
  constructor(camera, motion) {
    this.#camera = camera;
    this.#motion = motion;
  }

  /** @param {Tape} tape @param {Emphasis} emphasis */
  paint(tape, { chosen, actors, inCycle, hasTrails, isNumbered }) {
    const [pen, camera, { state, scene }] = [this.#pen, this.#camera, tape];
    pen.begin();
    const { cell } = camera;
    const radius = radiusAt(cell);
    const large = Math.max(radius, 4);
    const robots = this.#motion.places.map((place) => camera.toScreen(place));
    /** @param {Xy} at */
    const isSeen = (at) => camera.shows(at, cell + 10);

    this.#ground(enclosing(run.grid?.map((corner) => camera.toScreen(corner)) ?? robots));
    if (scene.path) drawPath(pen, camera, scene.path);
    const targets = state.targets.map((target) => camera.toScreen(this.#motion.toWorld(target)));
    pen.circles("target", targets.filter(isSeen), Math.max(0.4 * cell, radiusAt(0)), clamp(0.05 * cell, 0.3, 2.2));
    if (scene.axes) this.#agreedAxes(scene.tied ? "box" : "robot");
    const pairing = pairingOf(tape);
    if (pairing) drawPairing(pen, camera, pairing, robots);
    if (hasTrails) {
      const most = Math.ceil(MAX_TRAIL_CORNERS / robotCount);
      pen.faintly(0.55, () => robots.forEach((_, robot) => this.#trail(`phase-${(robot % 7) + 1}`, tape, robot, most)));
    }
    if (chosen !== null) {
      if (run.sight !== null) drawSight(pen, robots[chosen], (run.sight + 0.5) * cell);
      this.#trail("chosen", tape, chosen, Infinity);
      const ways = run.privateAxes[chosen].map((way) => camera.heading(WAYS[way]));
      pen.circles("chosen", [robots[chosen]], 1.75 * large, 2);
      pen.axes("chosen", robots[chosen], ways, Math.max(1.6 * cell, 34), 1.75 * large);
    }
    if (inCycle) this.#cycle();

    const roles = new Map(scene.roles);
    const bodies = robots.map((at, robot) => ({ at, colour: state.lights[robot], role: roles.get(robot), number: isNumbered ? robot : undefined }));
    pen.faintly(0.22, () => pen.circles("chosen", actors.map((robot) => robots[robot]), 1.65 * large));
    drawBodies(pen, bodies.filter(({ at }) => isSeen(at)), radius);
    robots.forEach((at, robot) => {
      if (cell < MIN_DETAILED_CELL || !state.isPending(robot) || !isSeen(at)) return;
      if (state.intents[robot]) drawIntent(pen, at, camera.heading(WAYS[state.wayOf(robot)]), cell);
      if (state.nextLights[robot] >= 0) drawNextLight(pen, at, state.nextLights[robot], radius);
    });
    const culprit = run.ending?.culprit ?? null;
    if (culprit !== null && tape.isAtEnd) drawAlarm(pen, robots[culprit], large);
    drawRulers(pen, camera);
    for (const [robot, name] of scene.roles.slice(0, 8)) this.#pointer(robots[robot], name);
  }

  /** The grid, and the rectangle around the robots. @param {Xy[]} box In pixels. */
  #ground(box) {
    const [pen, camera] = [this.#pen, this.#camera];
    const [left, top] = camera.near(along(box[0], [1, 1], -this.#pad()));
    const [right, bottom] = camera.near(along(box[1], [1, 1], this.#pad()));
    pen.rectangle("tint", [left, top], [right, bottom]);
    drawGrid(pen, camera, run.grid);
    pen.lines("box", [[[left, top], [right, top], [right, bottom], [left, bottom], [left, top]]], 1.2);
  }

  /** They run outside the enclosing rectangle, clear of the robots. @param {string} ink */
  #agreedAxes(ink) {
    const [, x, y, origin] = this.#motion.axes;
    const ways = [x, y].map((axis) => this.#camera.heading(axis));
    const corner = ways.reduce((at, way) => along(at, way, -this.#pad()), this.#camera.toScreen(origin));
    this.#pen.axes(ink, corner, ways, clamp(2.6 * this.#camera.cell, 40, 130));
  }

  /** @param {string} ink @param {Tape} tape @param {number} robot @param {number} most Corners. */
  #trail(ink, tape, robot, most) {
    const trail = tape.trails[robot];
    let end = trail.length;
    while (trail[end - 3] > tape.state.step) end -= 3;
    /** @type {Xy[]} */
    const past = [];
    for (let index = Math.max(end - 3 * most, 0); index < end; index += 3) past.push([trail[index + 1], trail[index + 2]]);
    const pixels = this.#camera.trace([...past, this.#motion.places[robot]]);
    const width = clamp(0.09 * this.#camera.cell, 1.5, 5);
    this.#pen.circles(ink, pixels.slice(0, 1), 1.4 * width);
    if (run.detail === "frames") this.#pen.circles(ink, pixels, width / 2);
    else this.#pen.lines(ink, [pixels], width);
  }

  /** Points from the edge at a robot with a role that is out of sight. @param {Xy} at @param {string} name */
  #pointer(at, name) {
    const { size } = this.#camera;
    if (this.#camera.shows(at, 0)) return;
    /** @type {Xy} */
    const edge = [clamp(at[0], 56, size[0] - 30), clamp(at[1], 28, size[1] - 48)];
    const gap = along(at, edge, -1);
    const way = along([0, 0], gap, 1 / Math.hypot(...gap));
    const { letter, ink } = roleMark(name);
    this.#pen.circles("paper", [edge], 12);
    this.#pen.circles(ink, [edge], 12, 2);
    this.#pen.text(ink, along(edge, [0, 1], 1), "700 14px", letter);
    this.#pen.arrowhead(ink, along(edge, way, 25), way, 10);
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

  #pad() {
    return Math.max(0.6 * this.#camera.cell, 7);
  }
}

/** The symmetry to draw now, if any. @param {Tape} tape */
function pairingOf(tape) {
  return (tape.isAtEnd ? run.pairings.end : null) ?? (tape.state.frame === 0 ? run.pairings.start : null);
}
