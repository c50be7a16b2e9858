// The controls' values, which the link holds, and the options that they stand for.

import { type Control, element } from "./dom";

/** What a field's name begins with in the link. */
const FIELD = "v.";

/** The fields' values by name, those of fields that have been deleted included. */
export const values = new Map<string, string>();

const controls = [...document.querySelectorAll<Control>("[data-kept]")];

function isBox(control: Control): control is HTMLInputElement {
  return control.type === "checkbox";
}

function read(control: Control): string {
  return isBox(control) ? (control.checked ? "on" : "") : control.value;
}

export function value(id: string): string {
  return read(element<Control>(id));
}

/** The command's options for the controls `ids`, each of which is named as its option. An empty one is left out. */
export function options(...ids: string[]): string[] {
  const option = (id: string): string[] => (isBox(element(id)) ? [`--${id}`] : [`--${id}`, value(id).trim()]);
  return ids.filter((id) => value(id).trim() && !element<Control>(id).disabled).flatMap(option);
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

/** False if the link holds no state. A value that a list does not offer is left out. */
export function fromLink(): boolean {
  const link = new URLSearchParams(location.hash.slice(1));
  if (!link.has("panel")) return false;
  for (const control of controls) {
    const text = link.get(control.id) ?? "";
    if (isBox(control)) control.checked = text !== "";
    else control.value = text;
    if (control instanceof HTMLSelectElement && control.selectedIndex < 0) control.selectedIndex = 0;
  }
  values.clear();
  for (const [key, text] of link) if (key.startsWith(FIELD)) values.set(key.slice(FIELD.length), text);
  return true;
}
