// Making a screen: the template, the glass that follows it, the wiring and the downloads.

import { draw, element, fill, list, make, save } from "./dom";
import { EXAMPLES, type Example } from "./examples";
import { forgetFields, showFields } from "./fields";
import type { Boards, Core, Failure, Preview, Project } from "./messages";
import { coalesced, Product } from "./product";
import { fromLink, options, toLink, value, values } from "./state";

const STOPPED = "The product stopped on this input. Please report it, with this page's link.";
/** The glass has a worker to itself, so that it never waits for a download. */
const [simulator, generator] = [new Product(STOPPED), new Product(STOPPED)];
const template = element<HTMLTextAreaElement>("panel");
const failures: { glass?: Failure; project?: Failure; core?: Failure } = {};
let names: string[] = [];
let made: { project?: Project; core?: Core } = {};

function panel(): string[] {
  return ["--panel", template.value.replaceAll("\n", "\\n")];
}

function shared(): string[] {
  return options("geometry", "rom", "chip", "backpack", "bus", "timing", "busy-flag");
}

function projectWords(): string[] {
  const content = value("core") === "terminal" ? ["--terminal", ...options("baud", "utf8")] : panel();
  return ["new", "lcd", ...options("board", "language", "module"), ...shared(), ...content];
}

function coreWords(): string[] {
  const [core, language] = [value("core"), value("language")];
  const content = core === "panel" ? panel() : options("core", "host", "baud", "utf8");
  const header = content.includes("--host") && value("host") !== "stream" ? ["--c-header", `hd44780_${core}.h`] : [];
  const file = `hd44780_${core}.${language === "vhdl" ? "vhd" : "v"}`;
  const clock = ["--clock", value("clock").trim() || "any"];
  return [language, ...options("board"), ...clock, ...options("reset"), ...shared(), ...content, ...header, "-o", file];
}

/** The first failure, and a mark behind its place in the template. */
function showFailure(): void {
  const failure = failures.glass ?? failures.project ?? failures.core;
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
  const words = ["sim", ...shared(), ...panel()];
  const answer = await simulator.ask<Preview>({ words, values: Object.fromEntries(values) });
  failures.glass = "error" in answer ? answer.error : answer.refusal;
  if (!("error" in answer)) {
    names = answer.fields.map((field) => field.name);
    showFields(answer.fields, valueChanged);
    if (answer.glass) draw("glass", answer.glass);
  }
  showFailure();
  toLink(names);
});

const generate = coalesced(async () => {
  const project = await generator.ask<Project>({ words: projectWords(), values: {} });
  const core = await generator.ask<Core>({ words: coreWords(), values: {} });
  failures.project = "error" in project ? project.error : undefined;
  failures.core = "error" in core ? core.error : undefined;
  made = { project: "error" in project ? undefined : project, core: "error" in core ? undefined : core };
  showFailure();
  showDownloads();
});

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
  if (project) {
    const row = (cells: string[], at: number): Node =>
      make("tr", {}, ...cells.map((cell) => make(at ? "td" : "th", {}, cell)));
    fill("wiring", ...project.wiring.rows.map(row));
    fill("advice", project.wiring.note + project.wiring.advice);
  }
}

function valueChanged(): void {
  toLink(names);
  void simulate();
}

function changed(): void {
  for (const control of document.querySelectorAll<HTMLInputElement>("[data-cores]")) {
    control.disabled = !control.dataset.cores?.split(" ").includes(value("core"));
  }
  // The mark is for the old text, and the copy behind the template gives it its height.
  element("marks").replaceChildren(`${template.value}\n`);
  toLink([...values.keys()]);
  void simulate();
  void generate();
}

function useExample(example: Example): void {
  template.value = example.template;
  values.clear();
  for (const [name, text] of Object.entries(example.values)) values.set(name, text);
  forgetFields();
  changed();
}

function restore(): boolean {
  const isRestored = fromLink();
  forgetFields();
  if (isRestored) changed();
  return isRestored;
}

export async function startScreen(): Promise<void> {
  const answer = await simulator.ask<Boards>({ words: ["boards"], values: {} });
  if ("error" in answer) return fill("error", "This browser cannot run the page. Try a newer one, or use the command.");
  const isUsual = (name: string): boolean => name === "basys3";
  fill("board", ...answer.boards.map(([name, title]) => new Option(title, name, isUsual(name), isUsual(name))));
  const button = (example: Example): Node => make("button", { onclick: () => useExample(example) }, example.title);
  element("examples").append(...EXAMPLES.map(button));
  for (const control of document.querySelectorAll("#make [data-kept]")) control.addEventListener("input", changed);
  // A download waits for what was typed last.
  element("download-project").onclick = async () => {
    await generate();
    if (made.project) save(made.project.name, new Uint8Array(made.project.zip));
  };
  element("download-core").onclick = async () => {
    await generate();
    if (made.core?.files[0]) save(...made.core.files[0]);
  };
  addEventListener("hashchange", restore);
  if (!restore() && EXAMPLES[0]) useExample(EXAMPLES[0]);
  element<HTMLFieldSetElement>("make").disabled = false;
}
