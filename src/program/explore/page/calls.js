// All that the page asks of the program.

/** @typedef {[number, number]} Pair */
/** @typedef {[string, Pair | null]} Variation */
/** @typedef {{ name: string, value: number, about: string | null }} Parameter */
/**
 * @typedef {object} Model
 * @property {string[]} variables
 * @property {Parameter[]} parameters
 * @property {Variation[]} vary
 * @property {boolean} is_flow
 * @property {string[]} analyses
 * @property {string | null} typeset
 */
/**
 * @typedef {object} Point
 * @property {Pair[]} places
 * @property {number} branch
 * @property {string | null} name
 * @property {number} parameter
 * @property {number | null} r0
 * @property {number[]} state
 * @property {boolean} stable
 * @property {boolean} neutral
 * @property {number | null} period
 */
/** @typedef {{ corners: [Pair, Pair], values: Pair[] }} Frame */
/** @typedef {{ svg: string, frames: Frame[], points: Point[] }} Figure */
/** @typedef {{ figures: Figure[], variables: string[], summary: string, warnings: string[], command: string }} View */
/** @typedef {{ name: string, text: string, version: string }} ModelFile */
/** @typedef {Record<string, unknown>} Question */

/** Why there is no answer. */
export class Failure extends Error {
  /**
   * @param {string} message
   * @param {Pair | null} place The line and the column in the model's text.
   * @param {number} status That of HTTP, or 0 if the program was not reached.
   */
  constructor(message, place, status) {
    super(message);
    this.place = place;
    this.status = status;
  }
}

/** A later question has taken this one's place. */
export class Stale extends Error {}

/**
 * @param {string} path
 * @param {unknown} [body]
 * @returns {Promise<any>} JSON, or a file with the ending of its name.
 */
async function send(path, body) {
  const response = await fetch(path, body ? { method: "POST", body: JSON.stringify(body) } : {}).catch(() => {
    throw new Failure("", null, 0);
  });
  const ending = response.headers.get("ending");
  if (ending) return { ending, contents: await response.blob() };
  const answer = await response.json();
  if (answer.cancelled) throw new Stale();
  if (answer.error) throw new Failure(answer.error, answer.place ?? null, response.status);
  return answer;
}

/** Questions of which only the newest matters. Each cancels the work of the one before. */
export class Lane {
  #name = crypto.randomUUID();
  #turn = 0;

  /** Makes whatever was asked stale. What it gives throws once that has happened again. */
  begin() {
    const turn = ++this.#turn;
    const check = () => {
      if (turn !== this.#turn) throw new Stale();
    };
    /** @type {(question: Question) => Promise<any>} */
    const ask = async (question) => {
      check();
      try {
        return await send("ask", { ...question, lane: this.#name, turn });
      } finally {
        check();
      }
    };
    return { ask, check };
  }
}

/** @param {Question} question */
export const ask = (question) => send("ask", question);

/** @returns {Promise<ModelFile | null>} */
export const readFile = async () => (await send("file")).file;

/**
 * @param {string} text
 * @param {string} seen
 * @returns {Promise<ModelFile>}
 */
export const saveFile = async (text, seen) => (await send("save", { text, seen })).file;
