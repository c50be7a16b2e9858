// The wiring and the downloads. Each is taken away as soon as the controls no longer say what it was made from.

import { element, fill, list, make, save } from "./dom";
import type { Core, Failure, Project } from "./messages";
import { coalesced, Product, STOPPED } from "./product";
import { value } from "./state";
import { coreWords, NO_BOARD, notInProject, projectWords, UNKNOWN_WIRING, wiringWords } from "./words";

const generator = new Product(STOPPED);
let made: { project?: Project; core?: Core } = {};
/** The options that the wiring which is shown belongs to. */
let wiredFor = "";
let report = (_failure: Failure | undefined): void => {};

function settings(): string {
  return JSON.stringify([projectWords(), coreWords()]);
}

/** The answer, or the failure. */
async function ask<T extends object>(words: string[]): Promise<[T?, Failure?]> {
  const answer = await generator.ask<T>({ words, values: {} });
  return "error" in answer ? [undefined, answer.error] : [answer];
}

const generate = coalesced(async () => {
  const [asked, hasBoard] = [settings(), value("board") !== NO_BOARD];
  const [project, projectFailure] = hasBoard ? await ask<Project>(projectWords()) : [];
  // A mistake in the template does not change the wiring.
  const [wired] = projectFailure ? await ask<Project>(wiringWords()) : [project];
  const [core, coreFailure] = await ask<Core>(coreWords());
  if (asked !== settings()) return;
  made = { project, core };
  showWiring(value("module") === UNKNOWN_WIRING ? undefined : wired?.wiring);
  showDownloads();
  report(projectFailure ?? coreFailure);
});

function showWiring(wiring?: Project["wiring"]): void {
  const row = (cells: string[], at: number): Node =>
    make("tr", {}, ...cells.map((cell) => make(at ? "td" : "th", {}, cell)));
  fill("wiring", ...(wiring?.sheet.rows.map(row) ?? []));
  fill("wiring-note", wiring?.sheet.note ?? "");
  fill("advice", wiring?.advice ?? "");
  // The picture has the same cautions, so beside it they are only for a screen reader.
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
  list("warnings", [...new Set([project, core].flatMap((download) => download?.warnings ?? []))]);
  const button = ([name, text]: [string, string]): Node =>
    make("button", { onclick: () => save(name, text) }, `Download ${name}`);
  fill("more-files", ...(core?.files.slice(1).map(button) ?? []));
  element("make").classList.remove("generating");
}

function showNotApplied(): void {
  const label = (id: string): string => element<HTMLInputElement>(id).labels?.[0]?.textContent ?? id;
  const labels = new Intl.ListFormat("en").format(notInProject().map((id) => `“${label(id)}”`));
  const said: string[] = [];
  const isProjectsCore = ["panel", "terminal"].includes(value("core"));
  if (!isProjectsCore) said.push("A project has the Panel core, which shows the template.");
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
  void generate();
}

/** `failed` is told why there is no download, or that there is one again. */
export function startDownloads(failed: typeof report): void {
  report = failed;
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
