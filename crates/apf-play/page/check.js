// Checks the drawing under every schedule, and loads what the check finds.

import { counted, element } from "../../apf-render/page/viewer.js";
import { present } from "./adversary.js";
import { onPress } from "./dom.js";
import { notify, reword } from "./notices.js";
import { follow, report } from "./server.js";
import { onChange, replace, state } from "./store.js";

/** @import { Notice } from "./notices.js" */
/** @import { Setup } from "./store.js" */

/** @type {Record<string, [Notice["tone"], string]>} */
const VERDICTS = {
  verified: ["good", "Verified."],
  violated: ["bad", "Violated."],
  incomplete: ["warning", "Incomplete."],
};

/** @type {AbortController | null} */
let stopper = null;
/** What the check, or its verdict, is about. @type {Setup | null} */
let subject = null;

export function mountCheck() {
  onPress(element("check"), toggleCheck);
  onChange(() => {
    // A verdict must never stand over a run of something else.
    const showsAnother = !stopper && state.view === "play" && state.source !== subject;
    if (!subject || (subject === state.setup && !showsAnother)) return;
    subject = null;
    stopper?.abort();
    notify("check");
  });
}

export async function toggleCheck() {
  if (stopper) return stopper.abort();
  [stopper, subject] = [new AbortController(), state.setup];
  const [began, { signal }] = [performance.now(), stopper];
  notify("check", { tone: "working", heading: "Checking the drawing…", text: "", offers: [["Stop", toggleCheck]] });
  let searched = "0 states";
  try {
    for await (const { states, scheduler, verdict, sentence, game } of follow("check", subject, signal)) {
      searched = counted(states, "state");
      if (!verdict) {
        reword("check", `every ${scheduler} schedule: ${searched} in ${Math.floor((performance.now() - began) / 1000)} s`);
        continue;
      }
      const [tone, heading] = VERDICTS[verdict];
      if (game) await present(game, { source: subject ?? undefined });
      signal.throwIfAborted();
      if (state.source !== subject) replace({ view: "draw" });
      notify("check", { tone, heading, text: `${sentence} Searched: ${searched}.` });
      break;
    }
  } catch (error) {
    if (signal.aborted && subject) notify("check", { tone: "warning", heading: "Stopped", text: `after ${searched}, with no verdict.` });
    else report("check", "Not checked:", error);
  }
  stopper = null;
}
