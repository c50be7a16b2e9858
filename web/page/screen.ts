// Making a screen: the controls, the template and the glass that follows it.

import { settingsOf } from "./core";
import { type Control, draw, element, fill, make } from "./dom";
import { startDownloads, updateDownloads } from "./downloads";
import { EXAMPLES, type Example } from "./examples";
import { forgetFields, showFields } from "./fields";
import type { Boards, Failure, Opened, Preview } from "./messages";
import { coalesced, Product, STOPPED } from "./product";
import { fromCore, fromLink, setValues, toLink, value, values } from "./state";
import { startUndo, undoable } from "./undo";
import { glassWords, moduleWords, NO_BOARD, UNKNOWN_WIRING } from "./words";

/** The glass has a worker to itself, so that it never waits for a download. */
const simulator = new Product(STOPPED);
const template = element<HTMLTextAreaElement>("panel");
const failures: { glass?: Failure; download?: Failure } = {};
let names: string[] = [];
/** The module that the glass was last drawn for. */
let drawnFor = "";

/** The first failure, and a mark behind its place in the template. */
function showFailure(): void {
  const failure = failures.glass ?? failures.download;
  fill("error", failure?.message ?? "");
  template.ariaInvalid = String(Boolean(failure?.place));
  const [line, start, length] = failure?.place ?? [0, 0, 0];
  // A template's `\n` starts a line too.
  const parts = template.value.split(/(\n|\\n)/);
  const rest = [...parts.slice(2 * line).join("")];
  const before = parts.slice(0, 2 * line).join("") + rest.slice(0, start).join("");
  const marked = length > 0 ? make("mark", {}, rest.slice(start, start + length).join("")) : "";
  element("marks").replaceChildren(before, marked, `${rest.slice(start + length).join("")}\n`);
}

const simulate = coalesced(async () => {
  const module = JSON.stringify(moduleWords());
  const answer = await simulator.ask<Preview>({ words: glassWords(), values: Object.fromEntries(values) });
  if (module !== JSON.stringify(moduleWords())) return;
  failures.glass = "error" in answer ? answer.error : answer.refusal;
  if (!("error" in answer)) {
    names = answer.fields.map((field) => field.name);
    showFields(answer.fields, valueChanged);
    if (answer.glass) {
      draw("glass", answer.glass);
      drawnFor = module;
    }
  }
  // While the template is wrong the last good picture stays, but only on the same module.
  element("glass").hidden = drawnFor !== module || template.disabled;
  element("glass").classList.remove("stale");
  showFailure();
  toLink(names);
});

function valueChanged(): void {
  toLink(names);
  void simulate();
}

function showWhetherTemplateIsUsed(): void {
  element("no-template").hidden = !template.disabled;
  for (const id of ["caption", "examples"]) element(id).hidden = template.disabled;
  element("fields").classList.toggle("unused", template.disabled);
  element("glass").hidden ||= template.disabled;
}

function changed(): void {
  for (const control of document.querySelectorAll<Control>("[data-cores], [data-language]")) {
    const { cores = value("core"), language = value("language") } = control.dataset;
    control.disabled = !cores.split(" ").includes(value("core")) || language !== value("language");
  }
  showWhetherTemplateIsUsed();
  // That chip comes in one size.
  if (value("chip") === "ks0073" && !value("geometry")) element<Control>("geometry").value = "20x4";
  element("glass").classList.toggle("stale", drawnFor !== JSON.stringify(moduleWords()));
  fill("core-error", "");
  // The mark is for the old text, and the copy behind the template gives it its height.
  element("marks").replaceChildren(`${template.value}\n`);
  toLink([...values.keys()]);
  void simulate();
  updateDownloads();
}

function useExample(example: Example): void {
  template.value = example.template;
  setValues(Object.entries(example.values));
  forgetFields();
  changed();
}

/** After all the controls have been set at once. */
function replaced(): void {
  forgetFields();
  changed();
  // A waveform's verdict depends on them too.
  element("geometry").dispatchEvent(new Event("change"));
}

function restore(): boolean {
  const isRestored = fromLink();
  if (isRestored) replaced();
  return isRestored;
}

export async function openCore(file: File): Promise<void> {
  try {
    const settings = await settingsOf(file);
    const opened = await simulator.ask<Opened>({ core: file.name }, file);
    undoable(() => fromCore(settings));
    replaced();
    fill("core-error", "error" in opened ? `${file.name}: ${opened.error.message}.` : (opened.note ?? ""));
  } catch (error) {
    fill("core-error", `Cannot open ${file.name}: ${(error as Error).message}.`);
  }
}

async function openChosen(input: HTMLInputElement): Promise<void> {
  if (input.files?.[0]) await openCore(input.files[0]);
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
    make("button", { onclick: () => undoable(() => useExample(example)) }, example.title);
  element("examples").append(...EXAMPLES.map(button));
  for (const control of document.querySelectorAll("#make [data-kept]")) control.addEventListener("input", changed);
  const opener = element<HTMLInputElement>("open-core");
  opener.onchange = () => openChosen(opener);
  element("usual-wiring").onclick = forgetUnknownWiring;
  for (const id of ["board", "pin"]) element(id).addEventListener("input", forgetUnknownWiring);
  startUndo(replaced);
  startDownloads((failure) => {
    failures.download = failure;
    showFailure();
  });
  addEventListener("hashchange", restore);
  if (!restore() && EXAMPLES[0]) useExample(EXAMPLES[0]);
  element<HTMLFieldSetElement>("make").disabled = false;
  // A browser may have kept the choice from before a reload.
  await openChosen(opener);
}
