// The wiring and the downloads. Each is taken away as soon as the controls no longer say what it was made from.

import { type Control, element, fill, list, make, save } from "./dom";
import { type Blamed, errors, showErrors } from "./errors";
import type { Core, Failure, Project } from "./messages";
import { coalesced, Product, STOPPED } from "./product";
import { controls, isForeign, options, value, without } from "./state";
import { controlsIn, forPage, label } from "./wording";
import { coreWords, NO_BOARD, notInProject, projectWords, UNKNOWN_WIRING, wiringWords } from "./words";

const generator = new Product(STOPPED);
let made: { project?: Project; core?: Core } = {};
/** The options that the wiring which is shown belongs to. */
let wiredFor = "";

function settings(): string {
  return JSON.stringify([projectWords(), coreWords()]);
}

/** The answer, or the failure. */
async function ask<T extends object>(words: string[]): Promise<[T?, Failure?]> {
  const answer = await generator.ask<T>({ words, values: {} });
  return "error" in answer ? [undefined, answer.error] : [answer];
}

/** These always have a choice, so they cannot be tried empty. */
const NEVER_EMPTY = ["panel", "board", "language", "core"];

/** Finds the control without which `words` no longer gives `failure`. Those that the message names are tried first. */
async function blame(failure: Failure, words: () => string[]): Promise<Blamed> {
  if (failure.place) return { failure };
  const named = controlsIn(failure.message).filter(({ id }) => id !== "panel");
  const isSet = ({ id }: Control): boolean => options(id).length > 0 && !NEVER_EMPTY.includes(id);
  const foreign = controls.find(isForeign);
  for (const control of foreign ? [] : new Set([...named, ...[...controls].reverse()].filter(isSet))) {
    const [, other] = await ask(without(control, words));
    if (other?.message !== failure.message) return { failure, control };
  }
  return { failure, control: foreign ?? named[0] };
}

const generate = coalesced(async () => {
  const [asked, hasBoard] = [settings(), value("board") !== NO_BOARD];
  const [project, projectFailure] = hasBoard ? await ask<Project>(projectWords()) : [];
  // A mistake in the template does not change the wiring.
  const [wired] = projectFailure ? await ask<Project>(wiringWords()) : [project];
  const [core, coreFailure] = await ask<Core>(coreWords());
  const blamed = projectFailure ? [await blame(projectFailure, projectWords)] : [];
  if (coreFailure && coreFailure.message !== projectFailure?.message) blamed.push(await blame(coreFailure, coreWords));
  if (asked !== settings()) return;
  made = { project, core };
  showWiring(value("module") === UNKNOWN_WIRING ? undefined : wired?.wiring);
  showDownloads();
  errors.downloads = blamed;
  showErrors();
});

function showWiring(wiring?: Project["wiring"]): void {
  const row = (cells: string[], at: number): Node =>
    make("tr", {}, ...cells.map((cell) => make(at ? "td" : "th", {}, forPage(cell))));
  fill("wiring", ...(wiring?.sheet.rows.map(row) ?? []));
  fill("wiring-note", wiring?.sheet.note ?? "");
  fill("advice", forPage(wiring?.advice ?? ""));
  // The picture has the same cautions, so where it is large enough to read they are only for a screen reader.
  element("advice").classList.toggle("unseen", Boolean(wiring?.picture));
  const picture = element<HTMLImageElement>("wiring-picture");
  picture.hidden = !wiring?.picture;
  picture.src = `data:image/svg+xml,${encodeURIComponent(wiring?.picture ?? "")}`;
  element("wiring-unknown").hidden = value("module") !== UNKNOWN_WIRING;
  wiredFor = JSON.stringify(wiringWords());
}

function showDownloads(): void {
  const { project, core } = made;
  element<HTMLButtonElement>("download-project").disabled = !project;
  element<HTMLButtonElement>("download-core").disabled = !core;
  fill("project-command", project?.command ?? "");
  fill("core-command", core?.command ?? "");
  fill("instance", core?.instance ?? "");
  list("warnings", [...new Set([project, core].flatMap((download) => download?.warnings ?? []))].map(forPage));
  const button = ([name, text]: [string, string]): Node =>
    make("button", { onclick: () => save(name, text) }, `Download ${name}`);
  fill("more-files", ...(core?.files.slice(1).map(button) ?? []));
  element("make").classList.remove("generating");
}

function showNotApplied(): void {
  const labels = new Intl.ListFormat("en").format(notInProject().map((id) => label(element(id))));
  const said: string[] = [];
  const isProjectsCore = ["panel", "terminal"].includes(value("core"));
  if (!isProjectsCore) said.push("A project has the Panel core, which shows a counter.");
  if (labels) said.push(`A project ignores ${labels}.`);
  if (said.length > 0) said.push("To get the core just as you chose it, use Download core.");
  fill("not-applied", said.join(" "));
}

/** Call it when a control has changed. */
export function updateDownloads(): void {
  if (wiredFor !== JSON.stringify(wiringWords())) showWiring();
  showNotApplied();
  // The rest keeps its room, so that the page does not jump at each letter.
  element("make").classList.add("generating");
  errors.downloads = undefined;
  void generate();
}

export function startDownloads(): void {
  // A download waits for what was typed last.
  element("download-project").onclick = async () => {
    await generate();
    if (made.project) save(made.project.name, new Uint8Array(made.project.zip));
  };
  element("download-core").onclick = async () => {
    await generate();
    if (made.core?.files[0]) save(...made.core.files[0]);
  };
}
