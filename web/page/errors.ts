// Shows each error of the screen beside what causes it: an option's control, or else the template.

import { type Control, element, fill, make } from "./dom";
import type { Failure } from "./messages";
import { unfoldWhatIsSet } from "./sections";
import { controls, isForeign } from "./state";
import { forPage, label } from "./wording";

export type Blamed = { failure: Failure; control?: Control };

/** Why there is no picture, and why there is no download. The latter is undefined while the downloads are being made. */
export const errors: { glass?: Failure; value?: Failure; downloads?: Blamed[] } = {};

const template = element<HTMLTextAreaElement>("panel");

/** A copy of the text lies behind the template, and has a mark at `place`. */
export function mark(place?: Failure["place"]): void {
  const [line, start, length] = place ?? [0, 0, 0];
  // A template's `\n` starts a line too.
  const parts = template.value.split(/(\n|\\n)/);
  const rest = [...parts.slice(2 * line).join("")];
  const before = parts.slice(0, 2 * line).join("") + rest.slice(0, start).join("");
  const marked = length > 0 ? make("mark", {}, rest.slice(start, start + length).join("")) : "";
  element("marks").replaceChildren(before, marked, `${rest.slice(start + length).join("")}\n`);
}

function showBeside(control: Control, { message }: Failure): void {
  const foreign = `The link has “${control.value}” for ${label(control)}, which this page does not know. Choose another.`;
  const text = isForeign(control) ? foreign : forPage(message);
  control.ariaInvalid = "true";
  control.parentElement?.after(make("pre", { role: "alert", className: "option-error" }, text));
}

export function showErrors(): void {
  const { glass, value, downloads } = errors;
  // Unless the picture's error has a place in the template, the downloads have it too, and know its control.
  const isGlassOwn = glass?.place || downloads?.length === 0;
  const failure = (isGlassOwn ? glass : undefined) ?? downloads?.find(({ control }) => !control)?.failure ?? value;
  fill("error", forPage(failure?.message ?? ""));
  mark(failure?.place);

  if (downloads) {
    for (const old of document.querySelectorAll(".option-error")) old.remove();
    for (const control of controls) control.ariaInvalid = null;
    for (const { failure, control } of downloads) if (control && !control.ariaInvalid) showBeside(control, failure);
  }
  template.ariaInvalid = String(Boolean(failure?.place));
  unfoldWhatIsSet();
}
