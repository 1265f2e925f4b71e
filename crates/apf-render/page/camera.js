// Which part of the world is on the screen, and which way up.

import { WAYS, along, clamp, enclosing } from "./run.js";

/** @import { Axes, Box, Xy } from "./run.js" */

const FIT_MARGIN = 44;
const MAX_FITTED_CELL = 84;

export class Camera {
  /** The point of the world in the middle of the screen. @type {Xy} */
  centre = [0, 0];
  /** Pixels between neighbouring points. */
  cell = 1;
  /** @type {Xy} */
  size = [1, 1];
  /** Where the world's x and y point on the screen. */
  view = /** @type {Axes} */ ([0, 1]);
  /** What is kept in sight as the window changes, until the user pans or zooms. @type {Box | null} */
  fitted = null;

  /** @param {number} margin Pixels left free around what is fitted. */
  constructor(margin = FIT_MARGIN) {
    this.margin = margin;
  }

  /** @param {Box | null} box */
  fit(box) {
    this.fitted = box;
    if (!box) return;
    this.cell = this.cellFor(box);
    this.centre = [(box[0][0] + box[1][0]) / 2, (box[0][1] + box[1][1]) / 2];
  }

  /** The cell at which a box would fit. @param {Box} box */
  cellFor([low, high]) {
    const sides = this.heading(along(high, low, -1));
    const fits = [0, 1].map((axis) => Math.max(this.size[axis] - 2 * this.margin, 1) / (Math.abs(sides[axis]) + 1.4));
    return Math.min(...fits, MAX_FITTED_CELL);
  }

  /** @param {Axes} view */
  orient(view) {
    this.view = view;
    this.fit(this.fitted);
  }

  /** @param {Xy} pixels */
  pan(pixels) {
    this.centre = this.toWorld([this.size[0] / 2 - pixels[0], this.size[1] / 2 - pixels[1]]);
    this.fitted = null;
  }

  /** @param {number} factor @param {Xy} about The pixel that stays put. */
  zoom(factor, about = [this.size[0] / 2, this.size[1] / 2]) {
    const anchor = this.toWorld(about);
    this.cell = clamp(this.cell * factor, 1e-7, 240);
    this.pan(along(about, this.toScreen(anchor), -1));
  }

  /** A vector of the world as one of the screen, of the same length. @param {Xy} vector @returns {Xy} */
  heading(vector) {
    const x = WAYS[this.view[0]];
    const y = WAYS[this.view[1]];
    return [vector[0] * x[0] + vector[1] * y[0], -(vector[0] * x[1] + vector[1] * y[1])];
  }

  /** @param {Xy} point */
  toScreen(point) {
    return along([this.size[0] / 2, this.size[1] / 2], this.heading(along(point, this.centre, -1)), this.cell);
  }

  /** @param {Xy} pixel @returns {Xy} */
  toWorld(pixel) {
    const [right, up] = [pixel[0] - this.size[0] / 2, this.size[1] / 2 - pixel[1]];
    const [x, y] = this.view.map((way) => (WAYS[way][0] * right + WAYS[way][1] * up) / this.cell);
    return [this.centre[0] + x, this.centre[1] + y];
  }

  /** The part of the world that is in sight. */
  visible() {
    return enclosing([this.toWorld([0, 0]), this.toWorld(this.size)]);
  }

  /** @param {Xy} pixel @param {number} reach */
  shows(pixel, reach) {
    return pixel[0] > -reach && pixel[1] > -reach && pixel[0] < this.size[0] + reach && pixel[1] < this.size[1] + reach;
  }

  /** The nearest pixel just outside the screen, for a canvas cannot draw to far ones. @param {Xy} pixel @returns {Xy} */
  near(pixel) {
    return [clamp(pixel[0], -200, this.size[0] + 200), clamp(pixel[1], -200, this.size[1] + 200)];
  }

  /** The pixels of a path that follows the grid. @param {Xy[]} points */
  trace(points) {
    return points.map((point) => this.near(this.toScreen(point)));
  }
}
