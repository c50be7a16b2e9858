// The controls' values, and the options that they stand for.

import { type Control, element } from "./dom";

/** The controls that make a screen. The link holds these. */
export const controls = [...document.querySelectorAll<Control>("#make [data-kept]")];

/** The values of the template's fields, by name. fields.ts drops one when its field goes. */
export const values = new Map<string, string>();

export function isBox(control: Control): control is HTMLInputElement {
  return control.type === "checkbox";
}

export function read(control: Control): string {
  return isBox(control) ? (control.checked ? "on" : "") : control.value;
}

/** The class of a choice that a link has and this page does not. It is shown as it is, and never swapped for another. */
const FOREIGN = "foreign";

export function offers(list: HTMLSelectElement, text: string): boolean {
  return [...list.options].some((option) => option.value === text && option.className !== FOREIGN);
}

export function isForeign(control: Control): boolean {
  return control instanceof HTMLSelectElement && !offers(control, control.value);
}

export function dropForeignChoices(): void {
  for (const option of document.querySelectorAll(`option.${FOREIGN}:not(:checked)`)) option.remove();
}

/** With no text, a list goes to its usual choice. */
export function write(control: Control, text: string): void {
  if (isBox(control)) {
    control.checked = text !== "";
  } else if (!(control instanceof HTMLSelectElement) || offers(control, text)) {
    control.value = text;
  } else if (text === "") {
    control.selectedIndex = [...control.options].find((option) => option.defaultSelected)?.index ?? 0;
  } else {
    control.append(Object.assign(new Option(text, text, false, true), { className: FOREIGN }));
  }
}

let blanked: Control | undefined;

/** What `work` gives if `control` is taken as empty. */
export function without<T>(control: Control, work: () => T): T {
  blanked = control;
  const result = work();
  blanked = undefined;
  return result;
}

export function value(id: string): string {
  const control = element<Control>(id);
  return control === blanked ? "" : read(control);
}

/** The command's options for the controls `ids`, each of which is named as its option. An empty one is left out. */
export function options(...ids: string[]): string[] {
  const option = (id: string): string[] => (isBox(element(id)) ? [`--${id}`] : [`--${id}`, value(id).trim()]);
  return ids.filter((id) => value(id).trim() && !element<Control>(id).disabled).flatMap(option);
}

/** Some controls' ids with their texts; and perhaps all the fields' names with theirs. */
export type Snapshot = { texts: [string, string][]; values?: [string, string][] };

export function snapshot(): Snapshot {
  return { texts: controls.map((control) => [control.id, read(control)]), values: [...values] };
}

export function restoreSnapshot(taken: Snapshot): void {
  for (const [id, text] of taken.texts) write(element(id), text);
  if (!taken.values) return;
  values.clear();
  for (const [name, text] of taken.values) values.set(name, text);
}

/** Sets every control of the screen, to its usual value unless `settings` has one. If one cannot be set, none is. */
export function fromCore(settings: Map<string, string>): void {
  const textFor = (control: Control): string => {
    const text = settings.get(control.id) ?? "";
    return text === control.dataset.usual ? "" : text;
  };
  for (const [id, text] of settings) {
    const control = controls.find((control) => control.id === id);
    if (!control || (control instanceof HTMLSelectElement && !offers(control, textFor(control))))
      throw new Error(`this page does not know --${id} ${text}; use the page that made it, or the command`);
  }
  // The other cores have no template, and the one that is there is then not used.
  const replaced = controls.filter(({ id }) => id !== "panel" || settings.has(id));
  const texts = replaced.map((control): [string, string] => [control.id, textFor(control)]);
  restoreSnapshot({ texts, values: settings.has("panel") ? [] : undefined });
}
