// A grid to draw points on, with the pointer or the keyboard.

import { Camera, Pen, along, drawGrid, drawPairing, drawRulers, element, enclosing } from "../../apf-render/page/viewer.js";
import { ARROWS, onPress, pointAt } from "./dom.js";

/** @import { Lamp, Pairing, Xy } from "../../apf-render/page/run.js" */

/** Each point with its colour, by its coordinates as text. @typedef {Map<string, [Xy, number]>} Marks */
/** @typedef {Pairing & {words: string, kind: string}} Symmetry */

/** A fitted drawing has at least this much grid around it, and half this many points each way. */
const [MARGIN, LEAST_REACH] = [1, 3];
/** In pixels. The widest drawing that can be run still fits. */
const MIN_CELL = 0.25;

export class Board {
  /** The colour that is drawn. */
  brush = 0;
  /** @type {Lamp[]} */
  lamps = [];
  /** @type {Symmetry[]} */
  symmetries = [];
  /** The points as they were when those were found. Their pairs are places in this. @type {Xy[]} */
  paired = [];
  camera = new Camera();
  /** @type {Marks} */
  #marks = new Map();
  /** @type {Xy} */
  #cursor = [0, 0];
  #isHovered = false;
  /** The drag in progress. @type {{pixel: Xy, pans: boolean, erases: boolean, hasChanged: boolean} | null} */
  #stroke = null;
  #name;
  #canvas;
  #pen;
  #onDraw;

  /**
   * @param {"start" | "pattern"} name
   * @param {(marks: [Xy, number][], goesOn: boolean) => void} onDraw `goesOn` if it extends the last change.
   */
  constructor(name, onDraw) {
    this.#name = name;
    this.#canvas = element(`${name}-grid`);
    this.#onDraw = onDraw;
    this.#pen = new Pen(this.#canvas);
    this.#listenToPointer();
    this.#canvas.addEventListener("keydown", (event) => this.#press(event));
    for (const type of ["focus", "blur"]) this.#canvas.addEventListener(type, () => this.paint());
    onPress(element(`${name}-out`), () => this.#zoom(1 / 1.4));
    onPress(element(`${name}-in`), () => this.#zoom(1.4));
    onPress(element(`${name}-fit`), () => this.fit());
    new ResizeObserver(() => this.paint()).observe(this.#canvas);
  }

  /** The view follows a change of many points, which did not come from drawing. @param {[Xy, number][]} marks */
  show(marks) {
    const before = this.#marks;
    this.#marks = new Map(marks.map((mark) => [`${mark[0]}`, mark]));
    const added = marks.filter(([point]) => !before.has(`${point}`));
    if (added.length > 1 || added.some(([point]) => !this.#shows(point))) this.fit();
    else this.paint();
  }

  fit() {
    const points = [...this.#marks.values()].map(([point]) => point);
    const [low, high] = enclosing(points.length ? points : [[3, 3]]);
    const middle = /** @type {Xy} */ ([0, 1].map((axis) => Math.round((low[axis] + high[axis]) / 2)));
    const corners = [along(low, [1, 1], -MARGIN), along(high, [1, 1], MARGIN)];
    this.camera.fitted = enclosing([...corners, ...[-1, 1].map((way) => along(middle, [way, way], LEAST_REACH))]);
    this.#cursor = middle;
    this.paint();
  }

  paint() {
    const [pen, camera] = [this.#pen, this.camera];
    if (!this.#canvas.clientWidth) return;
    camera.size = pen.begin();
    camera.fit(camera.fitted);
    drawGrid(pen, camera, null);
    const paired = this.paired.map((point) => camera.toScreen(point));
    for (const symmetry of this.symmetries) drawPairing(pen, camera, symmetry, paired);
    const radius = Math.max(0.31 * camera.cell, 1.5);
    for (const [point, colour] of this.#marks.values()) {
      const [at, lamp] = [camera.toScreen(point), this.lamps[colour]];
      pen.circles(this.#name === "pattern" ? "target" : (lamp?.ink ?? "robot"), [at], radius);
      if (lamp?.ink && radius >= 6) pen.text("#ffffff", at, `700 ${1.3 * radius}px`, lamp.letter);
    }
    const cursor = camera.toScreen(this.#cursor);
    if (this.#canvas.matches(":focus-visible")) pen.circles("tail", [cursor], 1.35 * radius + 2, 3);
    else if (this.#isHovered) pen.circles("box", [cursor], 1.2 * radius + 1, 2);
    drawRulers(pen, camera);
  }

  #listenToPointer() {
    const canvas = this.#canvas;
    const pixelOf = (/** @type {MouseEvent} */ event) => /** @type {Xy} */ ([event.offsetX, event.offsetY]);
    canvas.addEventListener("pointerdown", (event) => {
      const pixel = pixelOf(event);
      const erases = this.#holds(pointAt(this.camera, pixel));
      canvas.setPointerCapture(event.pointerId);
      this.#stroke = { pixel, pans: event.button !== 0 || event.shiftKey, erases, hasChanged: false };
      this.#drag(pixel);
    });
    canvas.addEventListener("pointermove", (event) => {
      [this.#cursor, this.#isHovered] = [pointAt(this.camera, pixelOf(event)), event.pointerType === "mouse"];
      this.#drag(pixelOf(event));
      this.paint();
    });
    canvas.addEventListener("lostpointercapture", () => (this.#stroke = null));
    canvas.addEventListener("pointerleave", () => {
      this.#isHovered = false;
      this.paint();
    });
    canvas.addEventListener("contextmenu", (event) => event.preventDefault());
    canvas.addEventListener("wheel", (event) => {
      event.preventDefault();
      this.#zoom(Math.exp(-Math.max(Math.min(event.deltaY, 100), -100) / 400), pixelOf(event));
    }, { passive: false });
  }

  /** A quick pointer skips points, so the whole line from the last pixel is drawn. @param {Xy} pixel */
  #drag(pixel) {
    const [stroke, camera] = [this.#stroke, this.camera];
    if (!stroke) return;
    const [from, shift] = [stroke.pixel, along(pixel, stroke.pixel, -1)];
    stroke.pixel = pixel;
    if (stroke.pans) return camera.pan(shift);
    const steps = Math.max(Math.ceil(Math.max(...shift.map(Math.abs)) / camera.cell), 1);
    const points = Array.from({ length: steps }, (_, step) => pointAt(camera, along(from, shift, (step + 1) / steps)));
    stroke.hasChanged = this.#draw(points.filter((point) => this.#shows(point)), stroke.erases, stroke.hasChanged) || stroke.hasChanged;
  }

  /** @param {KeyboardEvent} event */
  #press(event) {
    const [way, camera] = [ARROWS[event.key], this.camera];
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (way) {
      this.#cursor = along(this.#cursor, [way[0], -way[1]], 1);
      if (!this.#shows(this.#cursor, -24)) camera.pan(along([0, 0], way, -camera.cell));
      if (!this.#shows(this.#cursor)) [camera.centre, camera.fitted] = [this.#cursor, null];
      if (event.shiftKey) this.#draw([this.#cursor], false, false);
    } else if (event.key === " " || event.key === "Enter") this.#draw([this.#cursor], this.#holds(this.#cursor), false);
    else if (event.key === "+" || event.key === "=") this.#zoom(1.4);
    else if (event.key === "-") this.#zoom(1 / 1.4);
    else if (event.key === "f") this.fit();
    else return;
    event.preventDefault();
    element("cursor").textContent = `${this.#cursor.join(", ")}: ${this.#marks.has(`${this.#cursor}`) ? "drawn" : "empty"}`;
    this.paint();
  }

  /** Says whether anything changed. @param {Xy[]} points @param {boolean} erases @param {boolean} goesOn */
  #draw(points, erases, goesOn) {
    const changes = points.filter((point) => (erases ? this.#marks.has(`${point}`) : !this.#holds(point)));
    for (const point of changes) {
      if (erases) this.#marks.delete(`${point}`);
      else this.#marks.set(`${point}`, [point, this.brush]);
    }
    if (changes.length) this.#onDraw([...this.#marks.values()], goesOn);
    return changes.length > 0;
  }

  /** Whether the brush would add nothing there. @param {Xy} point */
  #holds(point) {
    return this.#marks.get(`${point}`)?.[1] === this.brush;
  }

  /** @param {Xy} point */
  #shows(point, reach = 0) {
    return this.camera.shows(this.camera.toScreen(point), reach);
  }

  /** @param {number} factor @param {Xy} [about] */
  #zoom(factor, about) {
    this.camera.zoom(Math.max(factor, MIN_CELL / this.camera.cell), about);
    this.paint();
  }
}
