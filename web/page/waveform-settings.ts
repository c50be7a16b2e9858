// The settings that belong to one waveform. A new file starts without them, and one click brings them back.

import { type Control, element, fill, make } from "./dom";
import { parameters } from "./link";
import { unfoldWhatIsSet } from "./sections";
import { isBox, read, write } from "./state";
import { label } from "./wording";

export const settings = [...element("check-options").querySelectorAll<Control>("input")];

/** Clears them. If any was set, a button offers them again, and then calls `restored`. */
export function startClean(restored: () => void): void {
  const last = settings.map((control): [Control, string] => [control, read(control)]);
  const used = last.filter(([, text]) => text !== "");
  for (const control of settings) write(control, "");
  // With none, the offer from an earlier file stands.
  if (used.length === 0) return;
  const restore = (): void => {
    for (const [control, text] of last) write(control, text);
    fill("last-settings", "");
    restored();
  };
  const said = used.map(([control, text]) => (isBox(control) ? label(control) : `${label(control)} = ${text}`));
  fill("last-settings", make("button", { onclick: restore }, "Use the last settings again"), ` ${said.join(", ")}`);
}

/** Links of earlier releases hold these too. Says whether `address` does. */
export function settingsFromLink(address: string): boolean {
  const link = parameters(address);
  const held = settings.filter(({ id }) => link.has(id));
  for (const control of held) write(control, link.get(control.id) ?? "");
  unfoldWhatIsSet();
  return held.length > 0;
}
