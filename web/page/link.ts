// The link, which holds the screen's controls and its fields' values.

import { element } from "./dom";
import { controls, read, type Snapshot, value, values } from "./state";

/** What a field's name begins with in the link. */
const FIELD = "v.";

/** Browsers ignore a page that changes its link too often, so changes that come sooner wait. */
const LINK_INTERVAL = 100;
let [linkedAt, waiting] = [-LINK_INTERVAL, 0];

export function toLink(): void {
  // Until the page has started, the controls do not hold what the link says.
  if (element<HTMLFieldSetElement>("make").disabled) return;
  clearTimeout(waiting);
  const early = linkedAt + LINK_INTERVAL - performance.now();
  const link = new URLSearchParams(controls.filter(read).map((control) => [control.id, read(control)]));
  link.set("panel", value("panel"));
  for (const [name, text] of values) link.set(FIELD + name, text);
  if (location.hash === `#${link}`) return;
  if (early > 0) {
    waiting = setTimeout(toLink, early);
  } else {
    linkedAt = performance.now();
    history.replaceState(null, "", `#${link}`);
  }
}

export function parameters(address: string): URLSearchParams {
  return new URLSearchParams(new URL(address).hash.slice(1));
}

/** What the link `address` holds, unless that is nothing. */
export function fromLink(address: string): Snapshot | undefined {
  const link = parameters(address);
  if (!link.has("panel")) return undefined;
  const fields = [...link].filter(([key]) => key.startsWith(FIELD));
  return {
    texts: controls.map(({ id }) => [id, link.get(id) ?? ""]),
    values: fields.map(([key, text]) => [key.slice(FIELD.length), text]),
  };
}
