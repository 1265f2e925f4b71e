// The words of the page: the phase, the conditions and the chosen robot.

import { element, grouped, phaseInk, run, textElement } from "./run.js";
import { isOnEdge, wayOf } from "./tape.js";

/** @import { Axes } from "./run.js" */
/** @import { Facts, State } from "./tape.js" */

const TONES = { good: "var(--target)", plain: "var(--muted)", bad: "var(--alarm)" };

/** What holds for the whole run. @param {number} lastFrame */
export function introduce(lastFrame) {
  if (run.name) document.title = element("name").textContent = run.name;
  element("rules").textContent = run.rules;
  element("total").textContent = `of ${grouped(run.moves)}`;
  element("step").style.width = `${grouped(run.moves).length + 2.5}ch`;
  element("analysis").hidden = !run.meanings;
  element("upright").hidden = !run.upright;
  element("target-key").hidden = run.targets.length === 0;
  for (const key of document.querySelectorAll(".role")) key.toggleAttribute("hidden", !run.meanings);
  element("thinning").hidden = run.detail !== "frames";
  element("thinning").textContent =
    `This run is too long for one page, so it is thinned to ${grouped(lastFrame + 1)} of its ` +
    `${grouped(run.moves + 1)} steps. Each step shown is exact.`;
}

/** @param {State} state @param {boolean} inCycle */
export function describePhase({ step, facts }, inCycle) {
  let [heading, sentence] = run.phases[facts.phase] ?? [`Phase ${facts.phase}`, ""];
  let ink = phaseInk(facts.phase);
  if (step === run.moves) {
    ({ heading, sentence } = run.ending);
    ink = TONES[run.ending.tone];
  } else if (inCycle) {
    [heading, sentence, ink] = ["Cycle", "The marked moves can be repeated for ever.", TONES.bad];
  } else if (!sentence && run.ending.tone === "bad") {
    sentence = `The run ends at move ${grouped(run.moves)}: ${run.ending.heading.toLowerCase()}.`;
  }
  element("phase").style.setProperty("--ink", ink);
  element("heading").textContent = heading;
  element("sentence").textContent = sentence;
  // It keeps its room, or the legend could wrap and move the picture.
  element("coil-key").style.visibility = facts.coilColumns ? "" : "hidden";
}

/** @param {State} state */
export function describeConditions(state) {
  if (!run.meanings) return;
  const { n, m, N, M, H, V, conditions, frames, phase } = state.facts;
  const rows = run.meanings.map((meaning, index) => {
    const holds = Boolean((conditions >> index) & 1);
    const row = document.createElement("li");
    row.classList.toggle("holds", holds);
    const numbers = comparison(index, holds, state.facts);
    const mark = `C${index} ${holds ? "✓" : "✗"}`;
    row.append(textElement("b", mark), textElement("span", meaning), textElement("span", numbers));
    return row;
  });
  element("conditions").replaceChildren(...rows);
  list("sides", [
    ["n × m, all the robots", `${grouped(n)} × ${grouped(m)}`],
    ["H × V, all but the tail", `${grouped(H)} × ${grouped(V)}`],
    ["N × M, the pattern", `${grouped(N)} × ${grouped(M)}`],
  ]);
  const caveats = [
    frames > 1 && phase > 0 && `${frames} frames tie here; the axes and targets drawn are those of one.`,
    state.intents.some((_, robot) => isOnEdge(state, robot)) && "A robot on an edge counts at the point it left.",
  ];
  element("caveat").textContent = caveats.filter(Boolean).join(" ");
}

/** @param {State} state @param {number | undefined} robot @param {Axes} view */
export function describeRobot(state, robot, view) {
  element("robot").hidden = robot === undefined;
  if (robot === undefined) return;
  // Arrows agree with the picture, however it is turned.
  const arrow = (/** @type {number} */ way) => "→↑←↓"[(view[way % 2] + (way & 2)) % 4];
  const role = robot === state.facts.head ? ", the head" : robot === state.facts.tail ? ", the tail" : "";
  const [x, y] = run.privateAxes[robot].map(arrow);
  const doing = `${isOnEdge(state, robot) ? "on its way" : "has decided to move"} ${arrow(wayOf(state, robot))}`;
  const looked = state.looked[robot];
  const age = state.step - looked;
  const when = age === 0 ? "at this step" : `at move ${grouped(looked)}, ${grouped(age)} ago`;
  /** @type {[string, string][]} */
  const rows = [
    ["At", `(${state.x[robot]}, ${state.y[robot]})`],
    ["Now", state.intents[robot] ? doing : "idle"],
    ["Private axes", `x ${x}, y ${y}`],
    [run.detail === "moves" ? "Last decided" : "Last Look", looked < 0 ? "not yet" : when],
  ];
  if (run.detail === "moves") rows.push(["Other Looks", "too many to keep on this page"]);
  if (run.detail === "frames") rows.push(["Path", "dotted, at the steps that are kept"]);
  element("robot-name").textContent = `Robot ${robot}${role}`;
  list("robot-facts", rows);
}

/**
 * The numbers put into C3, C4 and C6. Whether they hold comes from the tape.
 * @param {number} index @param {boolean} holds @param {Facts} facts
 */
function comparison(index, holds, { n, m, N, M, H, V }) {
  /** @type {Record<number, number[] | undefined>} */
  const sides = { 3: [n, Math.max(M, m) + 2], 4: [n, 2 * Math.max(N, H)], 6: [m, Math.max(M, V) + 1] };
  return sides[index]?.map(grouped).join(holds ? " ≥ " : " < ") ?? "";
}

/** @param {string} id @param {[string, string][]} rows */
function list(id, rows) {
  element(id).replaceChildren(...rows.flatMap(([term, value]) => [textElement("dt", term), textElement("dd", value)]));
}
