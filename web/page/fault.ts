// Finding a fault: a waveform, and what `check` says of it.

import { isCore } from "./core";
import { type Control, draw, element, fill, list, make } from "./dom";
import type { Doubt, Picture, Verdict } from "./messages";
import { type Answer, coalesced, Product, working } from "./product";
import { unfoldWhatIsSet } from "./sections";
import { options, write } from "./state";
import { settings, settingsFromLink, startClean } from "./waveform-settings";
import { controlsIn, forPage } from "./wording";

const checker = new Product("it is damaged, or too large for a browser; export it again, or use the command");
const input = element<HTMLInputElement>("waveform");
const slider = element<HTMLInputElement>("screens");
/** The controls of the screen that a verdict depends on. */
const MODULE = ["geometry", "rom", "chip"];
const IS_SOURCE =
  "it is a source file, and a dump of its simulation is needed. Simulate it with a testbench that writes a VCD file, and drop that here; see “How to get a VCD”.";
const HAS_CHANGED = "it has changed, or been moved, since you chose it. Choose it again.";

let file: File | undefined;
let times: string[] = [];
let isCut = false;
/** Counts the checks, so that the answer to one that was cancelled is dropped. */
let turn = 0;

function show(state?: "busy" | "doubt" | "result"): void {
  for (const id of ["busy", "doubt", "result"]) element(id).hidden = id !== state;
}

function cancel(): void {
  turn += 1;
  if (!element("busy").hidden) checker.stop();
  fill("fault-error", "");
  for (const control of settings) control.ariaInvalid = null;
  unfoldWhatIsSet();
  show();
}

function refuse(name: string, message: string): void {
  show();
  fill("fault-error", `Cannot check ${name}: ${forPage(message)}`);
  for (const control of controlsIn(message)) if (settings.includes(control)) control.ariaInvalid = "true";
  unfoldWhatIsSet();
}

const showScreen = coalesced(async () => {
  const [screen, own] = [slider.valueAsNumber, turn];
  const picture = await checker.ask<Picture>({ screen });
  if ("error" in picture || own !== turn) return;
  draw("checked-glass", picture);
  const isPastCut = isCut && screen === times.length - 1;
  const place = isPastCut ? "The last" : `${screen + 1} of ${isCut ? "more than " : ""}${times.length - Number(isCut)}`;
  slider.ariaValueText = `${place}, from ${times[screen]}`;
  fill("screen-time", slider.ariaValueText);
});

function showDoubt({ doubt, choices }: Doubt): void {
  const choose = (id: string, text: string): void => {
    write(element<Control>(id), text);
    changed();
  };
  const button = ({ map, rows }: Doubt["choices"][number]): Node =>
    make("button", { onclick: () => choose("map", map) }, make("pre", {}, rows.join("\n")), make("code", {}, map));
  const sentence = `${doubt.replace(/^./, (letter) => letter.toUpperCase())}. Choose the right one:`;
  const late = [
    make("p", {}, "If the recording began when the LCD was already running, say so:"),
    make("button", { onclick: () => choose("initialised", "on") }, "It starts after initialisation"),
  ];
  const isSaid = options("initialised").length > 0;
  fill("doubt", make("p", { role: "status" }, sentence), ...choices.map(button), ...(isSaid ? [] : late));
  show("doubt");
}

async function showVerdict(answer: Verdict): Promise<void> {
  element("verdict").className = answer.verdict;
  fill("verdict", answer.sentence);
  fill("remark", forPage(answer.remark ?? ""));
  list("risks", answer.risks.map(forPage));
  fill("causes", ...answer.causes.map(([id, message]) => make("li", {}, make("code", {}, id), " ", forPage(message))));
  list("fault-warnings", answer.warnings.map(forPage));
  element("sent").hidden = !answer.sent;
  if (answer.sent) draw("sent-glass", answer.sent);
  fill("limits", `${answer.signals}\n\n${answer.limits}`);
  fill("check-command", answer.command);
  [times, isCut] = [answer.times, answer.is_cut];
  slider.max = String(times.length - 1);
  slider.value = slider.max;
  await showScreen();
}

/** A browser no longer reads a file that has been written to since it was chosen. */
function isReadable(chosen: File): Promise<boolean> {
  const start = chosen.slice(0, 1).arrayBuffer();
  return start.then(
    () => true,
    () => false,
  );
}

async function answerFor(chosen: File): Promise<Answer<Doubt | Verdict>> {
  const [own, bar] = [turn, element<HTMLProgressElement>("progress")];
  bar.removeAttribute("value");
  const words = ["check", ...options(...MODULE, ...settings.map(({ id }) => id))];
  words.push(chosen.name.startsWith("-") ? `./${chosen.name}` : chosen.name);
  const isSource = await isCore(chosen).catch(() => false);
  // If the check was cancelled meanwhile, this answer is dropped.
  if (isSource || own !== turn) return { error: { message: IS_SOURCE } };
  const answer = await checker.ask<Doubt | Verdict>({ words, values: {} }, chosen, (share) => {
    bar.value = share;
  });
  return "error" in answer && !(await isReadable(chosen)) ? { error: { message: HAS_CHANGED } } : answer;
}

async function check(): Promise<void> {
  cancel();
  if (!file) return;
  const [own, { name }] = [turn, file];
  fill("file-name", name);
  show("busy");
  const answer = await answerFor(file);
  if (own !== turn) return;
  if ("error" in answer) {
    refuse(name, answer.error.message);
  } else if ("doubt" in answer) {
    showDoubt(answer);
  } else {
    await showVerdict(answer);
    if (own === turn) show("result");
  }
}

function changed(): void {
  void working(check());
}

export function takeWaveform(chosen: File | undefined): void {
  if (!chosen) return;
  file = chosen;
  startClean(changed);
  element("find").scrollIntoView();
  changed();
}

export function startFault(): void {
  input.onchange = () => {
    takeWaveform(input.files?.[0]);
    // So that the same file can be chosen again, after the next simulation.
    input.value = "";
  };
  element("to-find").onclick = () => input.focus();
  element("cancel").onclick = cancel;
  slider.oninput = showScreen;
  for (const id of MODULE) element(id).addEventListener("change", changed);
  for (const control of settings) control.addEventListener("input", changed);
  settingsFromLink(location.href);
  addEventListener("hashchange", ({ newURL }) => settingsFromLink(newURL) && changed());
}
