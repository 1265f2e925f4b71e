// Asks the `apf play` program, which does all the computing.

import { notify } from "./notices.js";

/**
 * @typedef {object} Algorithm
 * @property {string} name
 * @property {string} about
 * @property {string} goal
 * @property {string} model
 * @property {boolean} builtIn
 * @property {import("../../apf-render/page/run.js").Lamp[]} lamps
 */

/**
 * @typedef {object} Menu
 * @property {Algorithm[]} algorithms
 * @property {string[]} schedulers
 * @property {string[]} goals
 * @property {string[]} pictures
 * @property {string[]} shapes
 * @property {string[]} formats
 * @property {{robots: number, fileBytes: number}} limits
 */

const RETRY_MILLISECONDS = 1000;

/** The server said no. Any other failure is an abort, or has been reported here. */
export class Refusal extends Error {
  /** @param {{error: string, remedy: string | null}} fault */
  constructor({ error, remedy }) {
    super(error);
    this.remedy = remedy;
  }
}

/** Settles when a stopped server is back. @type {Promise<void> | null} */
let vigil = null;

/** @type {Menu} */
export const menu = await (await send("menu")).json();

/** @param {string} call @param {object} request @param {AbortSignal} [signal] */
export async function ask(call, request, signal) {
  return (await send(call, JSON.stringify(request), signal)).json();
}

/** Gives each line of a long answer as it comes. @param {string} call @param {object} request @param {AbortSignal} signal */
export async function* follow(call, request, signal) {
  const { body } = await send(call, JSON.stringify(request), signal);
  const reader = body?.pipeThrough(new TextDecoderStream()).getReader();
  for (let rest = ""; reader; ) {
    const { value, done } = await reader.read().catch((error) => lose(error, signal));
    if (done) return;
    const lines = (rest + value).split("\n");
    rest = lines.pop() ?? "";
    for (const line of lines.map((text) => JSON.parse(text))) {
      if (line.error) throw new Refusal(line);
      yield line;
    }
  }
}

/** @param {string} call @param {BodyInit} [body] @param {AbortSignal} [signal] */
export async function send(call, body, signal) {
  const options = { method: body === undefined ? "GET" : "POST", body, signal };
  const response = await fetch(`/api/${call}`, options).catch((error) => lose(error, signal));
  if (!response.ok) throw new Refusal(await response.json());
  return response;
}

/** @param {unknown} error @param {AbortSignal} [signal] @returns {never} */
function lose(error, signal) {
  if (!signal?.aborted) vigil ??= keepVigil();
  throw error;
}

async function keepVigil() {
  const text = `Start it again with “apf play --port ${location.port || 80}”, and this page will go on. Your drawing is kept.`;
  notify("server", { tone: "bad", heading: "The server has stopped.", text });
  const isBack = () => fetch("/api/menu").then((response) => response.ok, () => false);
  do await new Promise((wake) => setTimeout(wake, RETRY_MILLISECONDS));
  while (!(await isBack()));
  // It may have come back with other algorithms.
  location.reload();
}

/**
 * Shows why something failed, unless the user stopped it or the server is gone.
 * @param {import("./notices.js").Topic} topic @param {string} heading @param {unknown} error
 */
export function report(topic, heading, error) {
  const isKnown = vigil !== null || (error instanceof DOMException && error.name === "AbortError");
  if (isKnown && !(error instanceof Refusal)) notify(topic);
  else notify(topic, { tone: "bad", heading, text: error instanceof Error ? error.message : `${error}` });
}
