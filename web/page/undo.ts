// Undo and Redo, for whatever replaces all the controls at once. Neither loses what has been typed since.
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
  element("redo").hidden = later.length === 0;
}

/** Runs `replace`, which Undo can then take back. If that throws, it must have changed nothing. */
export function undoable(replace: () => void): void {
  const before = snapshot();
  replace();
  // What Redo would have brought back is now reached by Undo.
  earlier.push(...later.splice(0), before);
  store();
  showButtons();
}

/** `replaced` is called after either button has set the controls. */
export function startUndo(replaced: () => void): void {
  const move = (from: Snapshot[], to: Snapshot[]): void => {
    const wanted = from.pop();
    if (!wanted) return;
    to.push(snapshot());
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
