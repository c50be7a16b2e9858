// Undo and Redo, for an example, a core or a link. A step holds only what that replaced, and neither loses what was typed since.
// Both outlast a reload, as the controls do through the link.

import { element } from "./dom";
import { restoreSnapshot, type Snapshot, snapshot } from "./state";

const earlier: Snapshot[] = [];
const later: Snapshot[] = [];

type Stored = { earlier: Snapshot[]; later: Snapshot[] };
const STORAGE_KEY = "hd44780-hdl undo 1";

// A browser may forbid the storage, or find it full. Undo then lasts only as long as the page.
function store(): void {
  try {
    sessionStorage.setItem(STORAGE_KEY, JSON.stringify({ earlier, later }));
  } catch {
    // There is nothing to put right.
  }
}

function recall(): void {
  try {
    const stored: Partial<Stored> = JSON.parse(sessionStorage.getItem(STORAGE_KEY) ?? "{}");
    earlier.push(...(stored.earlier ?? []));
    later.push(...(stored.later ?? []));
  } catch {
    // Undo starts empty.
  }
}

function showButtons(): void {
  element<HTMLButtonElement>("undo").disabled = earlier.length === 0;
  element<HTMLButtonElement>("redo").disabled = later.length === 0;
}

/** The present state of just those things that `step` holds. */
function counterpart(step: Snapshot): Snapshot {
  const { texts, values } = snapshot();
  return { texts: texts.filter(([id]) => step.texts.some((held) => held[0] === id)), values: step.values && values };
}

/** Runs `replace`, which Undo can then take back. If that throws, it must have changed nothing. */
export function undoable(replace: () => void): void {
  const before = snapshot();
  replace();
  const after = snapshot();
  const texts = before.texts.filter(([, text], at) => text !== after.texts[at]?.[1]);
  // Values go with their template.
  const hasValues =
    texts.some(([id]) => id === "panel") || JSON.stringify(before.values) !== JSON.stringify(after.values);
  if (texts.length === 0 && !hasValues) return;
  // What Redo would have brought back is now reached by Undo.
  earlier.push(...later.splice(0), { texts, values: hasValues ? before.values : undefined });
  store();
  showButtons();
}

/** `replaced` is called after either button has set the controls. */
export function startUndo(replaced: () => void): void {
  const move = (from: Snapshot[], to: Snapshot[]): void => {
    const wanted = from.pop();
    if (!wanted) return;
    to.push(counterpart(wanted));
    restoreSnapshot(wanted);
    store();
    showButtons();
    replaced();
  };
  recall();
  showButtons();
  element("undo").onclick = () => move(earlier, later);
  element("redo").onclick = () => move(later, earlier);
}
