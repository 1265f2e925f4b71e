// What apf wrote into the page, and the small helpers that every module shares.

/** @typedef {[number, number]} Xy */
/** @typedef {[Xy, Xy]} Box Two opposite corners. */
/** @typedef {[number, number]} Axes Where x and y point, as indices into WAYS. */

/**
 * An unbroken run of moves in one phase.
 * @typedef {object} Stage
 * @property {number | null} phase Null if it spans several.
 * @property {boolean} inCycle
 * @property {number} moves
 * @property {number} frames
 * @property {number} seconds How long it plays.
 */

/**
 * @typedef {object} Run
 * @property {string} name
 * @property {string} rules
 * @property {number} moves
 * @property {"looks" | "moves" | "frames"} detail Every event, no Looks that stay, or some steps.
 * @property {Stage[]} stages
 * @property {[string, string][]} phases The heading and sentence of phases 0 to 7.
 * @property {string[] | null} meanings C0 to C8, if the algorithm has them.
 * @property {{heading: string, sentence: string, culprit: number | null, tone: "good" | "plain" | "bad"}} ending
 * @property {Box[]} cycle The moves of a livelock.
 * @property {Xy[]} pattern As it was given.
 * @property {Xy[]} targets In the agreed coordinates; none if there are no such.
 * @property {Axes[]} privateAxes
 * @property {Box | null} grid
 * @property {Box} bounds
 * @property {Axes} view
 * @property {Axes | null} upright
 * @property {string} stream
 */

/** @type {Xy[]} */
export const WAYS = [[1, 0], [0, 1], [-1, 0], [0, -1]];

/** @type {Run} */
export const run = JSON.parse(element("run").textContent ?? "");

export const robotCount = run.privateAxes.length;

/** @param {string} id */
export function element(id) {
  const found = document.getElementById(id);
  if (!found) throw new Error(`the page has no #${id}`);
  return found;
}

/** @param {string} tag @param {string} text */
export function textElement(tag, text) {
  return Object.assign(document.createElement(tag), { textContent: text });
}

/** @param {number} number */
export function grouped(number) {
  return number.toLocaleString("en-US");
}

/** @param {number} value @param {number} low @param {number} high */
export function clamp(value, low, high) {
  return Math.min(Math.max(value, low), high);
}

/** @param {Xy} from @param {Xy} way @param {number} distance @returns {Xy} */
export function along(from, way, distance) {
  return [from[0] + way[0] * distance, from[1] + way[1] * distance];
}

/** @param {Xy[]} points @returns {Box} The lowest corner first. */
export function enclosing(points) {
  let [left, bottom, right, top] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const [x, y] of points) {
    left = Math.min(left, x);
    right = Math.max(right, x);
    bottom = Math.min(bottom, y);
    top = Math.max(top, y);
  }
  return [[left, bottom], [right, top]];
}

/** @param {number | null} phase */
export function phaseInk(phase) {
  return phase ? `var(--phase-${((phase - 1) % 7) + 1})` : "var(--muted)";
}
