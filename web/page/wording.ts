// The product's messages name the command's options. On the page they name its controls.

import type { Control } from "./dom";
import { isBox } from "./state";

/** An option, perhaps with a verb before it and a value after it. */
const OPTION = /(?:\b(give|add|choose|with|leave out) )?--([a-z][a-z0-9-]*)(?: ([\w=:,]*\w(?:[-.]\w+)*))?/g;
/** How the reader of command lines begins a complaint. */
const INVALID = /^invalid value '.*' for '--([a-z0-9-]+)[^']*'(?:: )?/;

function controlFor(id = ""): Control | undefined {
  return document.querySelector<Control>(`:is(input, select, textarea)[id="${id}"]`) ?? undefined;
}

export function label(control: Control): string {
  return `“${control.labels?.[0]?.textContent}”`;
}

/** `word` as the control shows it, unless it is no value but the next word of the sentence. */
function shown(control: Control, word: string | undefined): string | undefined {
  if (word === undefined || isBox(control)) return undefined;
  const choices = control instanceof HTMLSelectElement ? [...control.options] : [];
  const choice = choices.find((option) => option.value === word);
  return choice?.text ?? (/\d|=|^off$/.test(word) ? word : undefined);
}

function reworded(whole: string, verb: string | undefined, id: string, word: string | undefined): string {
  const control = controlFor(id);
  if (!control) return whole;
  const [name, setting] = [label(control), shown(control, word)];
  const rest = word === undefined || setting ? "" : ` ${word}`;
  if (verb === "leave out") return `${isBox(control) ? "untick" : "reset"} ${name}${rest}`;
  if (verb === "with") return `with ${name}${setting ? `: ${setting}` : rest}`;
  if (verb && isBox(control)) return `tick ${name}${rest}`;
  if (verb) return `set ${name}${setting ? ` to ${setting}` : rest}`;
  return `${name}${setting ? ` = ${setting}` : rest}`;
}

export function forPage(message: string): string {
  const named = message.replace(INVALID, (_, id: string) => `--${id}: `);
  // Lines that are set in quote the user's own text.
  return named.replace(/^\S.*/gm, (line) => line.replace(OPTION, reworded));
}

/** The controls that `message` names, in its order. */
export function controlsIn(message: string): Control[] {
  return [...message.matchAll(OPTION)].flatMap((match) => controlFor(match[2]) ?? []);
}
