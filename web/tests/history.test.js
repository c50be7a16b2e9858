// The rule itself: after any sequence of actions, the page shows what a fresh page shows for the same visible inputs.

import assert from "node:assert/strict";
import test from "node:test";
import { CASES, named, newFolder, open, PAGE, settled, shell } from "./browser.js";

const SEEDS = Number(process.env.ROUNDS ?? 5);
const [COMPARISONS, ACTIONS] = [4, 7];

const TEMPLATES = [
  "{t:i8}",
  "{t:u99}",
  "A {adc:u4} {run:u1}",
  "{t:char2}\n{n:u8}",
  "Far too long for a row",
  "{in:u1}",
];
const CORES = [
  "verilog --panel '{t:u7/2:.1}'",
  "vhdl --core text --clock any",
  "verilog --board de2 --panel {n:u2}",
].map((options) => Buffer.from(shell(`hd44780-hdl ${options}`, newFolder())));
const LINKS = ["panel=%7Bn%3Au8%7D&v.n=9&board=icestick", "panel=%7Bt%7D&v.t=300&rom=a02&initialised=on"];
const WAVEFORMS = [
  "display-never-on-after-idle-zero.vcd",
  "saleae.csv",
  "bench-with-no-timescale.vcd",
  "20x4-rows-on-16x4.vcd",
];
const CHOICES = {
  board: ["basys3", "de2-115", "alchitry-cu", "none"],
  language: ["verilog", "vhdl"],
  geometry: ["", "8x2", "20x4"],
  backpack: ["", "pcf8574"],
  core: ["panel", "panel", "panel", "text", "terminal"],
  chip: ["", "", "ks0073"],
  "i2c-address": ["", "0x21", "0x50"],
  heal: ["", "off", "1us"],
  map: ["", "rw=none"],
  "sample-rate": ["", "1kHz"],
  timescale: ["", "1ns"],
  initialised: ["", "on"],
};

/** A small generator of numbers, so that a seed always gives the same history. */
function picker(seed) {
  let state = seed + 1;
  return (items) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return items[(state >>> 12) % items.length];
  };
}

/** Sets a control as typing does, even in a section that is folded. One that is switched off takes nothing. */
function set(page, id, text) {
  return page.locator(`[id="${id}"]`).evaluate((control, text) => {
    const present = control.type === "checkbox" ? (control.checked ? "on" : "") : control.value;
    if (control.disabled || present === text) return;
    if (control.type === "checkbox") control.checked = text !== "";
    else control.value = text;
    for (const kind of ["input", "change"]) control.dispatchEvent(new Event(kind, { bubbles: true }));
  }, text);
}

async function pressIfThere(page, name) {
  const button = page.getByRole("button", { name, exact: true });
  if ((await button.isVisible()) && (await button.isEnabled())) await button.click();
}

async function setValue(page, pick) {
  const ids = await page.locator(".field > input[id]:visible").evaluateAll((inputs) => inputs.map(({ id }) => id));
  if (ids.length > 0) await set(page, pick(ids), pick(["1", "3", "200", "x"]));
}

function setOption(page, pick) {
  const id = pick(Object.keys(CHOICES));
  return set(page, id, pick(CHOICES[id]));
}

const KINDS = {
  template: (page, pick) => set(page, "panel", pick(TEMPLATES)),
  value: setValue,
  example: (page, pick) => pressIfThere(page, pick(["Meter", "Thermometer", "Lock"])),
  option: setOption,
  "another option": setOption,
  "a third option": setOption,
  button: (page, pick) => pressIfThere(page, pick(["Undo", "Undo", "Redo", "Use the last settings again"])),
  core: (page, pick) => named(page, "Open a core").setInputFiles({ name: "core.v", mimeType: "", buffer: pick(CORES) }),
  link: (page, pick) => page.goto(`${PAGE}#${pick(LINKS)}`),
  waveform: (page, pick) => named(page, "Waveform").setInputFiles(CASES + pick(WAVEFORMS)),
};

/** Only what a person can see counts as an input: nothing that is folded away or switched off. */
function visibleInputs(page) {
  return page.evaluate(() => {
    const controls = [...document.querySelectorAll(":is(input, select, textarea)[id]:not([type=file], [type=range])")];
    const seen = controls.filter((control) => control.checkVisibility() && !control.disabled);
    const text = (control) => (control.type === "checkbox" ? (control.checked ? "on" : "") : control.value);
    const inputs = seen.filter((control) => !control.closest(".out-of-date")).map((one) => [one.id, text(one)]);
    return { inputs, file: document.getElementById("file-name").textContent };
  });
}

/** All that the page shows, less what it labels as out of date and what it says of the last action. */
function shown(page) {
  return page.evaluate(() => {
    const past = ".out-of-date, #out-of-date, #core-error, #core-note, #last-settings, #undo, #redo, details";
    const parts = document.querySelectorAll("main :is(pre, p, li, td, img, figcaption, button, .field)");
    const current = [...parts].filter(
      (part) => part.checkVisibility() && (part.role === "alert" || !part.closest(past)),
    );
    const said = current.filter((part) => part.id !== "core-error");
    return said.map((part) => `${part.id} ${part.disabled ?? ""} ${part.src ?? part.textContent}`);
  });
}

async function freshPageWith(t, { inputs, file }) {
  const page = await open(t);
  await settled(page);
  if (file) await named(page, "Waveform").setInputFiles(CASES + file);
  const isField = ([id]) => id.startsWith("field-");
  // Twice, since one choice may switch on a control that comes before it.
  const options = inputs.filter((input) => !isField(input));
  for (const [id, text] of [...options, ...options]) await set(page, id, text);
  await settled(page);
  for (const [id, text] of inputs.filter(isField)) await set(page, id, text);
  await settled(page);
  return page;
}

for (let seed = 0; seed < SEEDS; seed++) {
  test(`history ${seed} leaves nothing that a fresh page lacks`, async (t) => {
    const [page, pick, story] = [await open(t), picker(seed), []];
    for (let comparison = 0; comparison < COMPARISONS; comparison++) {
      for (let action = 0; action < ACTIONS; action++) {
        await settled(page);
        story.push(pick(Object.keys(KINDS)));
        await KINDS[story.at(-1)](page, pick);
      }
      await settled(page);
      const inputs = await visibleInputs(page);
      const [fresh, own] = [await freshPageWith(t, inputs), await shown(page)];
      assert.ok(own.length > 5);
      assert.deepEqual(own, await shown(fresh), `${story.join(", ")}: ${JSON.stringify(inputs)}`);
      await fresh.close();
    }
  });
}
