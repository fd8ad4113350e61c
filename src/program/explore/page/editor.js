// The model's text, its mistakes, and the file that it comes from.

import { Failure, readFile, saveFile } from "./calls.js";
import { find, make, offer, part } from "./dom.js";
import { word } from "./words.js";

/** How often the file is looked at, in milliseconds. */
const LOOKING = 700;
/** A longer text is replaced without an undo, which would take seconds. */
const UNDOABLE = 20_000;

const box = find("#text", HTMLTextAreaElement);
/** @type {import("./calls.js").ModelFile | null} The file, as the page has last taken it in. */
let file = null;
let name = "model.txt";
/** The text that would be no loss to replace. */
let kept = "";
/** Whether the text began as an example, and not as the file's. */
let isForeign = false;
let isSaving = false;
let changed = () => {};

export const source = () => ({ file: name, text: box.value });
export const isEdited = () => box.value !== kept;
export const isOnDisk = () => file?.text === box.value;

/** @param {...(Node | string)} contents */
export function notify(...contents) {
  part("notice").replaceChildren(...contents);
  part("notice").hidden = contents.length === 0;
}

export function label() {
  box.placeholder = word("placeholder");
  part("file-name").textContent = file ? (isOnDisk() ? name : `${name} (${word("unsaved")})`) : "";
}

/**
 * @param {string} text
  * @param {string} [example] Its name, if it is not the file's text.
 */
export function load(text, example) {
  const focused = document.activeElement;
  if (box.value && box.value !== text && box.value.length + text.length < UNDOABLE) {
    // Only this way of replacing it lets Ctrl-Z bring the old text back.
    box.focus({ preventScroll: true });
    box.select();
    document.execCommand("insertText", false, text);
    box.setSelectionRange(0, 0);
    box.scrollTo(0, 0);
    if (focused instanceof HTMLElement) focused.focus();
  }
  if (box.value !== text) box.value = text;
  [name, kept, isForeign] = [file?.name ?? `${example ?? "model"}.txt`, text, example !== undefined];
  label();
  changed();
}

/**
 * Marks the line of a mistake, and the word at its column.
 * @param {Failure | null} failure
 */
export function mark(failure) {
  // The message quotes the line, which is marked here already.
  part("mistake").textContent = failure?.message.replace(/\n +\d+ \| .*\n +\| +\^+$/, "") ?? "";
  box.ariaInvalid = String(failure !== null);
  part("marks").replaceChildren();
  if (!failure?.place) return;
  const [line, column] = failure.place;
  const lines = box.value.split("\n");
  const letters = [...(lines[line - 1] ?? "")];
  const rest = letters.slice(column - 1).join("");
  const [at] = /^[\p{L}\d_.]+|^./u.exec(rest) ?? [" "];
  const marked = make("mark", {}, letters.slice(0, column - 1).join(""), make("mark", {}, at), rest.slice(at.length));
  const before = lines.slice(0, line - 1).map((own) => `${own}\n`);
  part("marks").append(before.join(""), marked, `\n${lines.slice(line).join("\n")}\n\n`);
  part("marks").scrollTo(box.scrollLeft, box.scrollTop);
}

/** Takes in a change of the file, or asks first if that would lose what was typed. */
async function look() {
  const [seen, now] = [file, await readFile()];
  if (!now || !file || isSaving || seen !== file || now.version === file.version) return;
  /** @param {boolean} takes */
  const settle = (takes) => {
    file = now;
    notify();
    if (takes) load(now.text);
    label();
  };
  if (now.text === "" && box.value !== "") {
    // The file is gone or emptied, and the page may have the last copy.
    kept = "";
    return settle(false);
  }
  if (isOnDisk() || now.text === box.value) return settle(true);
  if (part("notice").dataset.version === now.version && !part("notice").hidden) return;
  part("notice").dataset.version = now.version;
  const choice = (/** @type {boolean} */ takes) =>
    make("button", { onclick: () => settle(takes) }, word(takes ? "takeTheirs" : "keepMine"));
  notify(word("changed"), choice(true), choice(false));
}

/** @param {unknown} error */
function tell(error) {
  if (error instanceof Failure) notify(error.status === 0 ? word("lost") : error.message);
}

async function save() {
  if (!file) {
    kept = box.value;
    return offer(name, new Blob([kept]));
  }
  if (isSaving || (isForeign && file.text && !isOnDisk() && !confirm(word("overwrite", name)))) return;
  isSaving = true;
  try {
    file = await saveFile(box.value, file.version);
    [kept, isForeign] = [file.text, false];
    notify();
    label();
    changed();
  } catch (error) {
    // A change that the page has not seen is told by the next look.
    if (!(error instanceof Failure && error.status === 409)) tell(error);
  } finally {
    isSaving = false;
  }
  await look();
}

/**
 * Says whether there is a file.
 * @param {() => void} onChange
 */
export async function start(onChange) {
  changed = onChange;
  box.addEventListener("input", () => {
    if (!file) name = "model.txt";
    label();
    changed();
  });
  box.addEventListener("scroll", () => part("marks").scrollTo(box.scrollLeft, box.scrollTop));
  part("save").addEventListener("click", save);
  addEventListener("keydown", (event) => {
    if (event.key === "s" && (event.ctrlKey || event.metaKey)) {
      event.preventDefault();
      void save();
    }
  });
  addEventListener("beforeunload", (event) => isEdited() && event.preventDefault());
  file = await readFile();
  if (file) {
    load(file.text);
    setInterval(() => look().catch(tell), LOOKING);
  }
  return file !== null;
}
