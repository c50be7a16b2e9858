// The controls' values, which the link holds, and the options that they stand for.

import { type Control, element } from "./dom";

/** What a field's name begins with in the link. */
const FIELD = "v.";

/** The fields' values by name, those of fields that have been deleted included. */
export const values = new Map<string, string>();

const controls = [...document.querySelectorAll<Control>("[data-kept]")];
/** Those that make a screen, and not those that find a fault. */
const own = controls.filter((control) => element("make").contains(control));

function isBox(control: Control): control is HTMLInputElement {
  return control.type === "checkbox";
}

function read(control: Control): string {
  return isBox(control) ? (control.checked ? "on" : "") : control.value;
}

/** A list that does not offer `text` goes to its first choice. */
function write(control: Control, text: string): void {
  if (isBox(control)) control.checked = text !== "";
  else control.value = text;
  if (control instanceof HTMLSelectElement && control.selectedIndex < 0) control.selectedIndex = 0;
}

export function value(id: string): string {
  return read(element<Control>(id));
}

/** The command's options for the controls `ids`, each of which is named as its option. An empty one is left out. */
export function options(...ids: string[]): string[] {
  const option = (id: string): string[] => (isBox(element(id)) ? [`--${id}`] : [`--${id}`, value(id).trim()]);
  return ids.filter((id) => value(id).trim() && !element<Control>(id).disabled).flatMap(option);
}

/** Each control's id and each field's name, with its text. */
export type Snapshot = { texts: [string, string][]; values: [string, string][] };

export function snapshot(): Snapshot {
  return { texts: own.map((control) => [control.id, read(control)]), values: [...values] };
}

export function restoreSnapshot(taken: Snapshot): void {
  const texts = new Map(taken.texts);
  for (const control of own) write(control, texts.get(control.id) ?? "");
  setValues(taken.values);
}

export function setValues(named: [string, string][]): void {
  values.clear();
  for (const [name, text] of named) values.set(name, text);
}

/** Browsers ignore a page that changes its link too often, so changes that come sooner wait. */
const LINK_INTERVAL = 100;
let [linkedAt, waiting] = [-LINK_INTERVAL, 0];

export function toLink(fields: string[]): void {
  // Until the page has started, the controls do not hold what the link says.
  if (element<HTMLFieldSetElement>("make").disabled) return;
  clearTimeout(waiting);
  const early = linkedAt + LINK_INTERVAL - performance.now();
  const link = new URLSearchParams(controls.filter(read).map((control) => [control.id, read(control)]));
  link.set("panel", value("panel"));
  for (const [name, text] of values) if (fields.includes(name)) link.set(FIELD + name, text);
  if (location.hash === `#${link}`) return;
  if (early > 0) {
    waiting = setTimeout(() => toLink(fields), early);
  } else {
    linkedAt = performance.now();
    history.replaceState(null, "", `#${link}`);
  }
}

/** False if the link holds no state. */
export function fromLink(): boolean {
  const link = new URLSearchParams(location.hash.slice(1));
  if (!link.has("panel")) return false;
  for (const control of controls) write(control, link.get(control.id) ?? "");
  values.clear();
  for (const [key, text] of link) if (key.startsWith(FIELD)) values.set(key.slice(FIELD.length), text);
  return true;
}

/** Sets every control of the screen, to its usual value unless `settings` has one. If one cannot be set, none is. */
export function fromCore(settings: Map<string, string>): void {
  const textFor = (control: Control): string => {
    const text = settings.get(control.id) ?? "";
    return text === control.dataset.usual ? "" : text;
  };
  for (const [id, text] of settings) {
    const control = own.find((control) => control.id === id);
    const offers = (list: HTMLSelectElement): boolean => [...list.options].some(({ value }) => value === textFor(list));
    if (!control || (control instanceof HTMLSelectElement && !offers(control)))
      throw new Error(`this page does not know --${id} ${text}; use the page that made it, or the command`);
  }
  // The other cores have no template, and the one that is there does no harm.
  for (const control of own.filter(({ id }) => id !== "panel" || settings.has(id))) write(control, textFor(control));
}
