// Making a screen: the controls, the template and the picture that follows it.

import { settingsOf } from "./core";
import { type Control, draw, element, fill, make } from "./dom";
import { startDownloads, updateDownloads } from "./downloads";
import { errors, mark, showErrors } from "./errors";
import { EXAMPLES, type Example } from "./examples";
import { dropOrphanedValues, forgetFields, showFields, templateIsWrong } from "./fields";
import { fromLink, toLink } from "./link";
import type { Boards, Opened, Preview } from "./messages";
import { coalesced, Product, STOPPED, working } from "./product";
import { unfoldWhatIsSet } from "./sections";
import { controls, dropForeignChoices, fromCore, restoreSnapshot, type Snapshot, value, values } from "./state";
import { startUndo, undoable } from "./undo";
import { glassWords, moduleWords, NO_BOARD, UNKNOWN_WIRING } from "./words";

/** The picture has a worker to itself, so that it never waits for a download. */
const simulator = new Product(STOPPED);
const template = element<HTMLTextAreaElement>("panel");
/** The module that the picture was last drawn for. */
let drawnFor = "";
/** Counts the changes, so that an answer to an earlier input is dropped. */
let turn = 0;

const simulate = coalesced(async () => {
  const [own, module] = [turn, JSON.stringify(moduleWords())];
  const request = { words: glassWords(), values: Object.fromEntries(values) };
  const answer = template.disabled ? undefined : await simulator.ask<Preview>(request);
  if (own !== turn) return;
  [errors.glass, errors.value] = [undefined, undefined];
  if (!answer || "error" in answer) {
    errors.glass = answer?.error;
    templateIsWrong();
  } else if (dropOrphanedValues(answer.fields)) {
    return valueChanged();
  } else {
    errors.value = answer.fields.find((field) => field.refusal)?.refusal ?? undefined;
    showFields(answer.fields, valueChanged);
    if (answer.glass) {
      draw("glass", answer.glass);
      drawnFor = module;
    }
  }
  // While the input is wrong the last good picture stays, dimmed, but only on the same module.
  const [glass, isWrong] = [element("glass"), Boolean(errors.glass ?? errors.value)];
  glass.hidden = drawnFor !== module || template.disabled;
  glass.className = isWrong ? "out-of-date" : "";
  element("out-of-date").hidden = !isWrong || glass.hidden;
  element("caption").hidden = isWrong || glass.hidden;
  element("fields").classList.toggle("out-of-date", Boolean(errors.glass));
  showErrors();
});

function valueChanged(): void {
  turn += 1;
  toLink();
  void simulate();
}

/** A control that has no effect with the other choices is switched off. */
function disableWhatIsUnused(): void {
  for (const control of controls) {
    const { cores = value("core"), language = value("language"), needs } = control.dataset;
    const lacks = needs !== undefined && value(needs) === "";
    control.disabled = !cores.split(" ").includes(value("core")) || language !== value("language") || lacks;
  }
  element("no-template").hidden = !template.disabled;
  for (const id of ["examples", "fields"]) element(id).hidden = template.disabled;
  element("glass").hidden ||= template.disabled;
}

function changed(): void {
  dropForeignChoices();
  disableWhatIsUnused();
  // That chip comes in one size.
  if (value("chip") === "ks0073" && !value("geometry")) element<Control>("geometry").value = "20x4";
  element("glass").classList.toggle("stale", drawnFor !== JSON.stringify(moduleWords()));
  for (const id of ["core-error", "core-note"]) fill(id, "");
  // The mark is for the old text, and the copy behind the template gives it its height.
  mark();
  unfoldWhatIsSet();
  valueChanged();
  updateDownloads();
}

/** After many controls, or the values, have been set at once. */
function replaced(): void {
  forgetFields();
  changed();
  // A waveform's verdict depends on them too.
  element("geometry").dispatchEvent(new Event("change"));
}

function ofExample(example: Example): Snapshot {
  return { texts: [["panel", example.template]], values: Object.entries(example.values) };
}

function replaceWith(wanted: Snapshot | undefined): void {
  if (!wanted) return;
  undoable(() => restoreSnapshot(wanted));
  replaced();
}

export async function openCore(file: File): Promise<void> {
  try {
    const settings = await settingsOf(file);
    const opened = await simulator.ask<Opened>({ core: file.name }, file);
    undoable(() => fromCore(settings));
    replaced();
    if ("error" in opened) fill("core-error", `${file.name}: ${opened.error.message}.`);
    else fill(opened.is_edited ? "core-error" : "core-note", opened.note ?? "");
  } catch (error) {
    fill("core-error", `Cannot open ${file.name}: ${(error as Error).message}.`);
  }
}

async function openChosen(input: HTMLInputElement): Promise<void> {
  if (input.files?.[0]) await working(openCore(input.files[0]));
  // So that the same file can be chosen again.
  input.value = "";
}

/** The user has chosen the wiring, so it is no longer that of an opened core. */
function forgetUnknownWiring(): void {
  if (value("module") === UNKNOWN_WIRING) element<Control>("module").value = "";
  changed();
}

export async function startScreen(): Promise<void> {
  const answer = await simulator.ask<Boards>({ words: ["boards"], values: {} });
  if ("error" in answer) return fill("error", "This browser cannot run the page. Try a newer one, or use the command.");
  const isUsual = (name: string): boolean => name === "basys3";
  fill("board", ...answer.boards.map(([name, title]) => new Option(title, name, isUsual(name), isUsual(name))));
  element("board").append(new Option("Another (core only)", NO_BOARD));
  const button = (example: Example): Node =>
    make("button", { onclick: () => replaceWith(ofExample(example)) }, example.title);
  element("examples").append(...EXAMPLES.map(button));
  for (const control of controls) control.addEventListener("input", changed);
  const opener = element<HTMLInputElement>("open-core");
  opener.onchange = () => openChosen(opener);
  element("usual-wiring").onclick = forgetUnknownWiring;
  for (const id of ["board", "pin"]) element(id).addEventListener("input", forgetUnknownWiring);
  startUndo(replaced);
  startDownloads();
  addEventListener("hashchange", ({ newURL }) => replaceWith(fromLink(newURL)));
  restoreSnapshot(fromLink(location.href) ?? EXAMPLES.map(ofExample)[0] ?? { texts: [] });
  element<HTMLFieldSetElement>("make").disabled = false;
  replaced();
  // A browser may have kept the choice from before a reload.
  await openChosen(opener);
}
