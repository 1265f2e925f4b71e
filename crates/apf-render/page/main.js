// The replay page: a viewer of the run that is written into it.

import { element, run } from "./run.js";
import { Viewer } from "./viewer.js";

const viewer = new Viewer();
viewer.load(JSON.parse(element("run").textContent ?? ""));
if (run.name) document.title = run.name;

// For scripts and tests.
Object.assign(window, { apf: () => viewer.shown() });
