// Slides what is drawn toward where the tape says it is.

import { WAYS, along, robotCount } from "./run.js";
import { isOnEdge, pointOf, wayOf } from "./tape.js";

/** @import { Xy } from "./run.js" */
/** @import { State } from "./tape.js" */

/** In seconds. The axes are slower, so that a flip can be followed. */
const [ROBOT_LAG, AXES_LAG] = [0.06, 0.14];

export class Motion {
  /** @type {Xy[]} */
  places = Array.from({ length: robotCount }, () => [0, 0]);
  /** The agreed origin, and the agreed x and y as vectors. @type {Xy[]} */
  axes = [[0, 0], [1, 0], [0, 1]];

  /**
   * Returns whether anything is still on its way.
   * @param {State} state
   * @param {number} seconds Since the last call; with Infinity everything arrives at once.
   */
  follow(state, seconds) {
    let isMoving = false;
    /** @param {Xy} from @param {Xy} to @param {number} lag */
    const slide = (from, to, lag) => {
      const gap = along(from, to, -1);
      const left = Math.exp(-seconds / lag);
      if (Math.hypot(...gap) * left < 0.004) return to;
      isMoving = true;
      return along(to, gap, left);
    };
    this.places = this.places.map((from, robot) => {
      const to = along(pointOf(state, robot), WAYS[wayOf(state, robot)], isOnEdge(state, robot) ? 0.5 : 0);
      // A robot that is far behind would cut across the grid.
      return Math.hypot(...along(from, to, -1)) > 2 ? to : slide(from, to, ROBOT_LAG);
    });
    const { originX, originY, xWay, yWay } = state.facts;
    /** @type {Xy[]} */
    const axes = [[originX, originY], WAYS[xWay], WAYS[yWay]];
    this.axes = axes.map((to, index) => slide(this.axes[index], to, AXES_LAG));
    return isMoving;
  }

  /** From the agreed coordinates to the world's. @param {Xy} point */
  toWorld(point) {
    return along(along(this.axes[0], this.axes[1], point[0]), this.axes[2], point[1]);
  }

  /** From the world's coordinates to the agreed ones, once the axes are at rest. @param {Xy} point @returns {Xy} */
  toAgreed(point) {
    const [x, y] = along(point, this.axes[0], -1);
    return [x * this.axes[1][0] + y * this.axes[1][1], x * this.axes[2][0] + y * this.axes[2][1]];
  }
}
