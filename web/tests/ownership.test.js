// Nothing that is left from an earlier file, template or example may change the result unseen.

import assert from "node:assert/strict";
import { readFileSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import test from "node:test";
import { alert, CASES, drop, glass, named, newFolder, open, PAGE, press, settled, shell } from "./browser.js";

const LATE = "It starts after initialisation";
const NEVER_ON = `${CASES}display-never-on-after-idle-zero.vcd`;
const result = (page, hasText) => page.locator("#result:visible").filter({ hasText }).waitFor();
const giveCore = (page, text) =>
  named(page, "Open a core").setInputFiles({ name: "core.v", mimeType: "", buffer: Buffer.from(text) });

async function assertNoError(page) {
  await settled(page);
  assert.deepEqual(await page.getByRole("alert").allTextContents(), []);
}

test("each waveform starts clean, and one click brings the last settings back", async (t) => {
  const page = await open(t);
  await page.getByText("Pins and sampling").click();
  await named(page, LATE).check();
  await named(page, "Waveform").setInputFiles(NEVER_ON);
  await result(page, "display-off");
  await named(page, "Pins").fill("e=nothing");
  await alert(page, "nothing");
  await named(page, "Waveform").setInputFiles(NEVER_ON);
  await result(page, "display-off");
  await press(page, "Use the last settings again");
  await alert(page, "nothing");

  await page.getByText("Pins and sampling").click();
  await named(page, "Pins").waitFor();
  await named(page, LATE).check();
  await page.reload();
  await settled(page);
  assert.ok(!(await page.locator("#initialised").isChecked()));
  const old = await open(t, "#panel=Hi&initialised=on&heal=off");
  await settled(old);
  assert.ok((await named(old, LATE).isVisible()) && (await named(old, LATE).isChecked()));
  assert.ok(await named(old, "Repair every").isVisible());
});

test("the true last of over 1,000 screens is shown, and a file that has changed is called so", async (t) => {
  const [page, folder] = [await open(t), newFolder()];
  let [text, now] = ["$timescale 1us $end $var wire 1 e e $end $var wire 1 r rs $end $var wire 8 d db $end", 50_000];
  text += " $enddefinitions $end\n#0\n0e\n0r\nb0 d\n";
  const send = (rs, byte, wait) => {
    text += `#${now}\n${rs}r\nb${byte.toString(2)} d\n#${now + 1}\n1e\n#${now + 2}\n0e\n`;
    now += wait;
  };
  for (const byte of [0x38, 0x0c, 0x01]) send(0, byte, 5000);
  for (let count = 0; count <= 1100; count++) {
    send(0, 0x80, 25_000);
    for (const digit of Buffer.from(String(count))) send(1, digit, 100);
  }
  const path = join(folder, "dump.vcd");
  writeFileSync(path, text);
  await named(page, "Waveform").setInputFiles(path);
  await glass(page, /^1100$/);
  await result(page, "list of screens was cut");
  await result(page, "The last, from");

  writeFileSync(path, `${text}#${now}\n`);
  utimesSync(path, new Date(), new Date(Date.now() + 5000));
  await named(page, "Size").selectOption("20x4");
  await alert(page, "it has changed");
});

test("a value goes with its field, and outlasts an error and a reload", async (t) => {
  const page = await open(t);
  await glass(page, /Temp/);
  await named(page, "Template").fill("{t:i8}");
  await glass(page, /^0$/);
  await assertNoError(page);

  await press(page, "Meter");
  await giveCore(page, shell("hd44780-hdl verilog --panel '{t:u7/2:.1} {adc:u12}'", newFolder()));
  await glass(page, /^0.0 0$/);
  await assertNoError(page);

  await named(page, "adc").fill("77");
  await named(page, "Template").fill("{t:u7} {adc:u99}");
  await alert(page, "is no type");
  await page.waitForURL(/u99/);
  await page.reload();
  await alert(page, "is no type");
  await page.waitForTimeout(300);
  await page.reload();
  await named(page, "Template").fill("{t:u7} {adc:u9}");
  await glass(page, / 77/);
});

test("a control that is switched off raises no error", async (t) => {
  const page = await open(t);
  await named(page, "Core").selectOption("text");
  await named(page, "Size").selectOption("8x2");
  await named(page, "Connection").selectOption("pcf8574");
  await page.getByText("More options").click();
  await named(page, "Backpack's address").fill("0x21");
  await named(page, "Connection").selectOption("");
  await assertNoError(page);
  assert.ok(await page.getByRole("button", { name: "Download project" }).isEnabled());
});

test("Undo takes back only what its step replaced, a link too, and stays in its place", async (t) => {
  const page = await open(t);
  const undo = page.getByRole("button", { name: "Undo" });
  await named(page, "Template").fill("Mine");
  await press(page, "Lock");
  await named(page, "Board").selectOption("de2");
  await settled(page);
  const { x } = await undo.boundingBox();
  await undo.click();
  await glass(page, /Mine/);
  assert.deepEqual([await named(page, "Board").inputValue(), (await undo.boundingBox()).x], ["de2", x]);

  await page.waitForURL(/Mine/);
  await page.goto(`${PAGE}#panel=Theirs&board=future-board`);
  await alert(page, "The link has “future-board” for “Board”");
  assert.ok(await page.getByRole("button", { name: "Download project" }).isDisabled());
  await undo.click();
  await glass(page, /Mine/);
  await assertNoError(page);
  assert.equal(await named(page, "Board").inputValue(), "de2");
});

test("where an edit by hand cannot be told, the page says that it is not carried over", async (t) => {
  const page = await open(t);
  await giveCore(
    page,
    readFileSync(`${CASES}../../rtl/verilog/hd44780_text.v`, "utf8").replace("100000000", "50000000"),
  );
  await page.getByText("are not carried over").waitFor();
});

test("an option's error stands beside its control, and names no flag", async (t) => {
  const page = await open(t, "#panel=Hi&board=basys3&backpack=pcf8574", { viewport: { width: 340, height: 700 } });
  await page.getByText("More options").click();
  for (const [name, wrong, words] of [
    ["Repair every", "1us", "“Repair every” = off"],
    ["Repair every", "soon", "“Repair every”: "],
    ["Sample fields every", "1000s", "“Sample fields every”"],
    ["Core's clock", "1kHz", "out of range"],
    ["Core's name", "module", "keyword"],
    ["Backpack's address", "0x50", "no backpack has"],
    ["Changed timing limits", "exec=99s", "exec"],
    ["Moved pins", "scl=Z9", "no header pin"],
  ]) {
    await named(page, name).fill(wrong);
    await settled(page);
    const said = await named(page, name).evaluate((control) => control.parentElement.nextElementSibling.textContent);
    assert.ok(said.includes(words) && !said.includes("--"), `${name}: ${said}`);
    assert.equal(await page.getByRole("alert").count(), 1);
    await named(page, name).fill("");
  }
  await named(page, "Template").fill("Far too long for one row");
  await alert(page, "a larger “Size”");
  await named(page, "Wiring picture").waitFor();
  assert.ok((await page.locator("#advice").filter({ hasText: "5 V" }).boundingBox()).width > 200);
});

test("Find a fault asks for a dump, a timescale or a late start in its own words", async (t) => {
  const page = await open(t);
  await drop(page, "#find .drop", "top.v", "module top; endmodule");
  await alert(page, "a dump of its simulation is needed");
  await named(page, "Waveform").setInputFiles(`${CASES}bench-with-no-timescale.vcd`);
  await alert(page, "“Timescale” = 1ns");
  await named(page, "Timescale").fill("1us");
  await result(page, "lost-after-clear");

  const unnamed = readFileSync(`${CASES}data-reversed.vcd`, "utf8").replace(/lcd_(\w)(\w?)/g, "q$2$1x");
  await drop(page, "body", "dump.vcd", unnamed);
  await press(page, LATE);
  assert.ok(await named(page, LATE).isChecked());
});
