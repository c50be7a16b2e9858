// A control for each of the template's fields. Every value can be typed; most have a second control that suits them.

import { element, make } from "./dom";
import type { Field } from "./messages";
import { values } from "./state";

let drawn = "";
/** The fields' types in the last template that was right; undefined if the values came with the present one. */
let types: Map<string, string> | undefined;

function second({ name, range, labels }: Field): HTMLInputElement | HTMLSelectElement | undefined {
  if (!range) return undefined;
  if (labels.length > 0) {
    const options = labels.map((label, value) => new Option(label, String(value)));
    return make("select", { ariaLabel: `${name} label` }, ...options);
  }
  if (range[0] === 0 && range[1] === 1)
    return make("input", { type: "checkbox", role: "switch", ariaLabel: `${name} switch` });
  return make("input", { type: "range", min: String(range[0]), max: String(range[1]), ariaLabel: `${name} slider` });
}

function row(field: Field, changed: () => void): HTMLElement {
  const id = `field-${field.name}`;
  const typed = make("input", { id, value: values.get(field.name) ?? (field.range ? "0" : ""), autocomplete: "off" });
  const other = second(field);
  const box = other instanceof HTMLInputElement && other.type === "checkbox" ? other : undefined;
  const follow = (): void => {
    if (box) box.checked = Number(typed.value) === 1;
    else if (other) other.value = String(Number(typed.value) || 0);
  };
  typed.oninput = () => {
    values.set(field.name, typed.value);
    follow();
    changed();
  };
  other?.addEventListener("input", () => {
    typed.value = box ? String(Number(box.checked)) : other.value;
    typed.dispatchEvent(new Event("input"));
  });
  follow();
  const label = make("label", { htmlFor: id }, field.name);
  return make("div", { className: "field" }, label, make("small", {}, field.type), typed, other ?? "");
}

/** Controls are made anew only if the fields have changed, so that one in use keeps the focus. */
export function showFields(fields: Field[], changed: () => void): void {
  const shape = JSON.stringify(fields.map((field) => ({ ...field, refusal: null })));
  if (drawn !== shape) element("fields").replaceChildren(...fields.map((field) => row(field, changed)));
  drawn = shape;
}

/** A value goes with its field, and with the type that it suited. Says whether any has gone. */
export function dropOrphanedValues(fields: Field[]): boolean {
  const isOutgrown = ({ name, type, refusal }: Field): boolean => Boolean(refusal && types && types.get(name) !== type);
  const kept = fields.filter((field) => !isOutgrown(field)).map((field) => field.name);
  const orphans = [...values.keys()].filter((name) => !kept.includes(name));
  for (const name of orphans) values.delete(name);
  types = new Map(fields.map(({ name, type }) => [name, type]));
  return orphans.length > 0;
}

/** The values wait for a template that is right, which is then not the one that they came with. */
export function templateIsWrong(): void {
  types ??= new Map();
}

/** Call it when the template and its values have been replaced together. */
export function forgetFields(): void {
  [drawn, types] = ["", undefined];
  element("fields").replaceChildren();
}
