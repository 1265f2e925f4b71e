// Plays the stream that src/page/stream.rs writes. It only copies what the stream says.

import { WAYS, robotCount, run } from "./run.js";

/** @import { Xy } from "./run.js" */

const [STAY, DEPART, MOVE, SNAPSHOT, FACTS] = [4, 5, 6, 7, 15];

const FACT_NAMES = /** @type {const} */ ([
  "n", "m", "H", "V", "conditions", "originX", "originY", "xWay", "yWay", "frames", "head", "tail",
  "coilColumns", "coilRows", "N", "M", "phase",
]);

/** @typedef {Record<typeof FACT_NAMES[number], number>} Facts */

/**
 * @typedef {object} State
 * @property {number} frame
 * @property {number} step The number of moves made. It is the frame, unless the run is thinned.
 * @property {number} offset Where the next frame begins in the stream.
 * @property {Int32Array} x
 * @property {Int32Array} y
 * @property {Uint8Array} intents 0 if idle; 1 + the way if decided; 5 + the way if on the edge.
 * @property {Float64Array} looked The step of the last Look, or -1.
 * @property {Facts} facts
 */

export class Tape {
  #bytes = decoded(run.stream);
  /** Copies of the state, close enough together that a seek replays little. @type {State[]} */
  #bookmarks = [];

  /** @type {State} */
  state = {
    frame: -1,
    step: 0,
    offset: 0,
    x: new Int32Array(robotCount),
    y: new Int32Array(robotCount),
    intents: new Uint8Array(robotCount),
    looked: new Float64Array(robotCount),
    facts: /** @type {Facts} */ (Object.fromEntries(FACT_NAMES.map((name) => [name, 0]))),
  };

  constructor() {
    for (let due = 0; this.#advance(this.state); ) {
      if (this.state.offset < due) continue;
      this.#bookmarks.push(structuredClone(this.state));
      due = this.state.offset + 4096 + 32 * robotCount;
    }
    this.lastFrame = this.state.frame;
    this.seek(0);
  }

  /** @param {number} frame */
  seek(frame) {
    this.#wind("frame", frame);
  }

  /** Goes to this step or, if it was thinned out, to the next that was kept. @param {number} step */
  seekStep(step) {
    this.#wind("step", step);
  }

  /**
   * Where a robot stood, from which frame on. Unless the run is thinned, only the corners.
   * @param {number} robot
   */
  path(robot) {
    const state = structuredClone(this.#bookmarks[0]);
    const path = [{ frame: 0, at: pointOf(state, robot) }];
    for (let lastWay = ""; this.#advance(state); ) {
      const [x, y] = path[path.length - 1].at;
      if (state.x[robot] === x && state.y[robot] === y) continue;
      const way = `${state.x[robot] - x},${state.y[robot] - y}`;
      if (way === lastWay && run.detail !== "frames") path.pop();
      path.push({ frame: state.frame, at: pointOf(state, robot) });
      lastWay = way;
    }
    return path;
  }

  /** @param {"frame" | "step"} key @param {number} goal */
  #wind(key, goal) {
    const mark = this.#bookmarks.findLast((state) => state[key] <= goal) ?? this.#bookmarks[0];
    if (this.state[key] > goal || this.state[key] < mark[key]) this.state = structuredClone(mark);
    while (this.state[key] < goal && this.#advance(this.state));
  }

  /** Plays one frame, if there is one. @param {State} state */
  #advance(state) {
    const begin = state.offset;
    while (state.offset < this.#bytes.length) {
      const offset = state.offset;
      const operation = this.#unsigned(state);
      const robot = operation >> 3;
      const kind = operation & 7;
      if (offset > begin && (kind === MOVE || operation === SNAPSHOT)) {
        state.offset = offset;
        break;
      } else if (kind <= STAY) {
        state.intents[robot] = kind === STAY ? 0 : 1 + kind;
        state.looked[robot] = state.step;
      } else if (kind === DEPART) {
        state.intents[robot] += 4;
      } else if (kind === MOVE) {
        const way = WAYS[wayOf(state, robot)];
        state.x[robot] += way[0];
        state.y[robot] += way[1];
        state.intents[robot] = 0;
        state.step += 1;
      } else if (operation === FACTS) {
        const changed = this.#unsigned(state);
        FACT_NAMES.forEach((name, bit) => {
          if ((changed >> bit) & 1) state.facts[name] += this.#signed(state);
        });
      } else {
        this.#snapshot(state);
      }
    }
    if (state.offset === begin) return false;
    state.frame += 1;
    return true;
  }

  /** @param {State} state */
  #snapshot(state) {
    state.step = this.#unsigned(state);
    for (let robot = 0; robot < robotCount; robot++) {
      state.x[robot] += this.#signed(state);
      state.y[robot] += this.#signed(state);
      state.intents[robot] = this.#unsigned(state);
      state.looked[robot] = state.step - this.#unsigned(state);
    }
  }

  /** @param {State} state */
  #unsigned(state) {
    for (let number = 0, weight = 1; ; weight *= 128) {
      const byte = this.#bytes[state.offset++];
      number += (byte & 127) * weight;
      if (!(byte & 128)) return number;
    }
  }

  /** @param {State} state */
  #signed(state) {
    const number = this.#unsigned(state);
    return number % 2 ? -(number + 1) / 2 : number / 2;
  }
}

/** @param {State} state @param {number} robot @returns {Xy} */
export function pointOf(state, robot) {
  return [state.x[robot], state.y[robot]];
}

/** The way that a robot which is not idle has decided on. @param {State} state @param {number} robot */
export function wayOf(state, robot) {
  return (state.intents[robot] + 3) % 4;
}

/** @param {State} state @param {number} robot */
export function isOnEdge(state, robot) {
  return state.intents[robot] > 4;
}

/** @param {string} base64 */
function decoded(base64) {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
  return bytes;
}
