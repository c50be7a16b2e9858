import assert from "node:assert/strict";
import { appendFileSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import test from "node:test";
import { alert, CASES, download, glass, named, newFolder, open, PAGE, shell } from "./browser.js";

test("it is one small file, and every example shows its text", async (t) => {
  assert.ok(statSync(PAGE).size <= 3e6);
  const page = await open(t);
  await glass(page, /Temp\s+21.6°C\s+1.65 V\s+RUN/);
  for (const [name, text] of Object.entries({
    Thermometer: /Kitchen\s+21.5°C/,
    Clock: /Fri\s+12:34:56\s+🔔 at/,
    Lock: /ENTER CODE\s+\*\*/,
  })) {
    await page.getByRole("button", { name, exact: true }).click();
    await glass(page, text);
  }
});

test("each field has a control that suits it, and the link holds everything", async (t) => {
  const page = await open(t);
  await named(page, "Template").fill("{n:i8} {on:u1} {m:u2:A|Bee|C}\n{s:char4}");
  await named(page, "n").fill("-7");
  await page.getByRole("switch").check();
  await named(page, "m label").selectOption("Bee");
  await named(page, "s").fill("a&#b");
  await named(page, "n slider").press("ArrowRight");
  await named(page, "Board").selectOption("de2-115");
  await named(page, "Size").selectOption("20x4");
  await glass(page, /-6 1 Bee\s+a&#b/);

  await page.waitForURL(/v\.n=-6/);
  await page.waitForURL(/20x4/);
  const again = await open(t, new URL(page.url()).hash);
  await glass(again, /-6 1 Bee\s+a&#b/);
  assert.equal(await named(again, "Board").inputValue(), "de2-115");
  assert.equal((await again.locator("#glass").getAttribute("alt")).split("\n").length, 4);
});

test("an error marks its place, and the last good picture stays", async (t) => {
  const page = await open(t);
  await glass(page, /Temp/);
  await named(page, "Template").fill("Fine\n°C {t:u99} x");
  await alert(page, "is no type");
  assert.equal(await page.locator("mark").textContent(), "{t:u99}");
  await glass(page, /Temp/);
  await page.getByText("Out of date").waitFor();
  await named(page, "Template").fill("{t:u2}");
  await glass(page, /^0/);
  await page.getByText("Out of date").waitFor({ state: "hidden" });
  await named(page, "t").fill("4");
  await page.getByText("Out of date").waitFor();
  assert.ok((await page.locator("#glass").evaluate((image) => getComputedStyle(image).opacity)) < 0.5);
  await alert(page, "from 0 to 3");
  await named(page, "t").fill("3");
  await glass(page, /^3/);
  await page.getByRole("alert").waitFor({ state: "hidden" });
});

test("downloads are what the command that is shown writes, and the instance fits", async (t) => {
  const page = await open(t);
  await named(page, "Template").fill('-It\'s "$HOME"!\n`a` {n:u8}');
  for (const [board, language, backpack, core] of [
    ["basys3", "verilog", "", "panel"],
    ["de2-115", "vhdl", "", "panel"],
    ["icebreaker", "verilog", "pcf8574", "terminal"],
    ["tang-nano-9k", "vhdl", "", "display"],
  ]) {
    for (const [name, value] of Object.entries({
      Board: board,
      Language: language,
      Connection: backpack,
      Core: core,
    })) {
      await named(page, name).selectOption(value);
    }
    const [zip, file, folder] = [
      await download(page, "Download project"),
      await download(page, "Download core"),
      newFolder(),
    ];
    const said = shell(await page.locator("#project-command").textContent(), folder);
    shell(`python3 -m zipfile -e ${zip} zipped && diff -r zipped/lcd lcd`, folder);
    const wires = await named(page, "Wiring").locator("tr td:nth-child(3)").allTextContents();
    assert.ok(wires.length >= 3 && wires.every((pad) => said.includes(` ${pad} `)), said);
    assert.match(await page.locator("#advice").textContent(), /5 V/);

    shell(await page.locator("#core-command").textContent(), folder);
    assert.deepEqual(readFileSync(file), readFileSync(join(folder, basename(file))));
    if (core === "panel") shell(`cmp ${basename(file)} lcd/${basename(file)}`, folder);
    if (language === "verilog") {
      writeFileSync(
        join(dirname(file), "top.v"),
        `module top;\n${await page.locator("#instance").textContent()}endmodule\n`,
      );
      shell("iverilog -o top *.v", dirname(file));
    }
  }
  await page.getByText("More options").click();
  await named(page, "Host").selectOption("avalon");
  assert.match(readFileSync(await download(page, "hd44780_display.h"), "utf8"), /hd44780_display_print/);
});

test("a waveform gets its verdict, its cause, its limits and its screens", async (t) => {
  const page = await open(t);
  for (const [file, words] of [
    ["pulseview.sr", "turn the contrast pot"],
    ["quiet-tail.fst", "never-initialised"],
    ["saleae.csv", "Sound"],
    ["data-reversed.vcd", "The data lines are reversed"],
    ["crowded-4.vcd", "Marginal"],
  ]) {
    await named(page, "Waveform").setInputFiles(CASES + file);
    await page.locator("#result:visible").filter({ hasText: file }).filter({ hasText: words }).waitFor();
  }
  await glass(page, /Insert coin\s+T=21.5C/);
  assert.match(await page.locator("#limits").textContent(), /VIOLATED/);
  await named(page, "Screens").press("Home");
  await glass(page, "A blank screen");
});

test("when it is not sure the maps are buttons, and names and links stay text", async (t) => {
  const nasty = "<img/src=x/onerror=alert(1)>";
  const page = await open(t, `#${new URLSearchParams({ panel: `</script>${nasty}{`, board: nasty, clock: nasty })}`);
  await alert(page, `The link has “${nasty}”`);
  // Reversed lines in a vector with no telling name may be a fault, or the wiring.
  const dump = readFileSync(`${CASES}data-reversed.vcd`, "utf8").replace(
    /lcd_(e|rs|rw|db)/g,
    (_, pin) => `q${pin.length}${pin.at(-1)}x`,
  );
  await named(page, "Waveform").setInputFiles({
    name: nasty.replaceAll("/", " "),
    mimeType: "text/plain",
    buffer: Buffer.from(dump.replace(" tb ", " <b>tb ")),
  });
  await page
    .getByRole("button", { name: /e=<b>tb.*db=/ })
    .first()
    .click();
  await page.getByText("The data lines are reversed").waitFor();
  assert.equal(await page.locator("b, img[src=x]").count(), 0);
});

test("after a damaged file, or a large one that is cancelled, the page still works", async (t) => {
  const [page, good] = [await open(t), readFileSync(`${CASES}crowded-1.vcd`, "utf8")];
  const give = (name, text) =>
    named(page, "Waveform").setInputFiles({ name, mimeType: "text/plain", buffer: Buffer.from(text) });
  await give("notes.txt", "Dear diary");
  await alert(page, "neither VCD nor FST");
  // The reader panics on this.
  await give("panic.vcd", `${good}#999999999\nb2 s0\n1nothing\nbxyz s9\n`);
  await alert(page, "damaged");

  const large = join(newFolder(), "large.vcd");
  writeFileSync(large, good.replace("$enddefinitions", "$var wire 1 ck clk $end\n$enddefinitions"));
  for (let piece = 0; statSync(large).size < 200e6; piece++) {
    appendFileSync(large, Array.from({ length: 1e6 }, (_, n) => `#${1e10 + piece * 1e6 + n}\n${n % 2}ck\n`).join(""));
  }
  await named(page, "Waveform").setInputFiles(large);
  await page.locator("progress[value]").waitFor();
  await named(page, "Template").fill("Still here");
  await glass(page, /Still here/);
  await page.getByRole("button", { name: "Cancel" }).click();
  await page.getByRole("progressbar").waitFor({ state: "hidden" });
  await named(page, "Waveform").setInputFiles(large);
  await page.getByRole("img", { name: /Insert coin/ }).waitFor({ timeout: 120_000 });
});

test("it fits a phone, in the dark, and the keyboard reaches the downloads", async (t) => {
  const page = await open(t, "", { viewport: { width: 340, height: 700 }, colorScheme: "dark" });
  await named(page, "Waveform").setInputFiles(`${CASES}crowded-4.vcd`);
  await glass(page, /Insert coin/);
  await page.locator("#instance:visible").waitFor();
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 340);
  assert.match(await page.evaluate(() => getComputedStyle(document.body).backgroundColor), /^rgb\(\d\d, \d\d, \d\d\)/);
  await named(page, "Template").focus();
  for (let presses = 0; (await page.locator(":focus").textContent()) !== "Download project"; presses++) {
    assert.ok(presses < 30);
    await page.keyboard.press("Tab");
  }
  const [file] = await Promise.all([page.waitForEvent("download"), page.keyboard.press("Enter")]);
  assert.equal(file.suggestedFilename(), "lcd.zip");
});
