// The sections that fold. One that has a setting or an error in it stays open, so that nothing unseen has an effect.

import type { Control } from "./dom";
import { read } from "./state";

const sections = [...document.querySelectorAll<HTMLDetailsElement>("details:has(.options)")];

export function unfoldWhatIsSet(): void {
  for (const section of sections) {
    const inside = [...section.querySelectorAll<Control>("input, select")];
    const isInUse = inside.some((control) => read(control) !== "" || control.ariaInvalid === "true");
    section.classList.toggle("in-use", isInUse);
    section.open ||= isInUse;
  }
}

for (const section of sections) section.ontoggle = unfoldWhatIsSet;
