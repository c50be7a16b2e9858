import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import test from "node:test";
import { alert, CASES, download, drop, glass, named, newFolder, open, press, shell } from "./browser.js";

const give = (page, buffer) => named(page, "Open a core").setInputFiles({ name: "core.v", mimeType: "", buffer });
const commandHas = (page, hasText) => page.locator("#core-command:visible").filter({ hasText }).waitFor();

test("a core that is opened comes back the same, whatever its options", async (t) => {
  const [page, folder] = [await open(t), newFolder()];
  writeFileSync(join(folder, "odd.txt"), '{glyph 🔔 ..#..}\n\u2126e\u0301🔔"$`!%\\\n</script> pragma\n');
  writeFileSync(join(folder, "long.txt"), `${"{if a:u1}\n{end}\n".repeat(300)}Long`);
  for (const [options, name] of [
    ["verilog --board de2-115 --rom a02 --panel-file odd.txt --refresh 250ms --heal off", "hd44780_panel.v"],
    ["vhdl --clock any --typed --panel-file long.txt --reset low --name lcd", "lcd.vhd"],
    ["verilog --bus 8 --busy-flag --timing hd44780 --set exec=60us --set clear=2ms --raw", "hd44780_controller.v"],
    ["verilog --core display --host apb --geometry 20x1 --font 5x10 --ram-init files", "hd44780_display.v"],
    [
      "vhdl --core terminal --baud 9600 --utf8 --chip ks0073 --backpack mjkdz --i2c-address 0x20",
      "hd44780_terminal.vhd",
    ],
    ["vhdl --core text --clock any --typed --geometry 20x4 --refresh 50ms --heal 2s", "hd44780_text.vhd"],
    ["verilog --host stream --chip ws0010 --clock 12.5MHz", "hd44780_terminal.v"],
  ]) {
    shell(`hd44780-hdl ${options} -o ${name}`, folder);
    await named(page, "Core's name").evaluate((control) => {
      control.value = "not_yet_opened";
      control.dispatchEvent(new Event("input"));
    });
    await named(page, "Open a core").setInputFiles(join(folder, name));
    await commandHas(page, `-o ${name}`);
    const file = await download(page, "Download core");
    // rust-hdl's own text has some literals as wide as the machine's addresses.
    const text = (path) => readFileSync(path, "utf8").replaceAll(options.includes("--raw") ? "64'h" : "32'h", "32'h");
    assert.deepEqual([basename(file), text(file)], [name, text(join(folder, name))]);
  }
});

test("editing a project is: open, type, download", async (t) => {
  const [page, folder] = [await open(t), newFolder()];
  shell("hd44780-hdl new . --board de2-115", folder);
  const saved = `\ufeff${readFileSync(join(folder, "hd44780_panel.v"), "utf8").replaceAll("\n", "\r\n")}`;
  await give(page, Buffer.from(saved, "utf16le"));
  await glass(page, /Hello!\s+Count/);
  assert.equal(await named(page, "Board").inputValue(), "de2-115");
  await named(page, "Template").fill("Changed\nNow {count:u16}");
  shell(`cp ${await download(page, "Download core")} . && HD44780_HDL=none tclsh core.tcl`, folder);
  assert.match(shell("HD44780_HDL=none make sim", folder), /\|Changed +\|\n\|Now +2 +\|/);
  shell("tclsh core.tcl", folder);
  assert.equal(readFileSync(join(folder, "panel.txt"), "utf8"), "Changed\nNow {count:u16}\n");
  assert.match(shell("make sim", folder), /\|Changed +\|\n\|Now +2 +\|/);
});

test("a core that was edited by hand opens with a note, and the next one without", async (t) => {
  const page = await open(t);
  const core = shell("hd44780-hdl verilog --panel Written", newFolder());
  for (const edited of [core.replace("|Written|", "|Edited|"), `${core}// mine\n`]) {
    await give(page, Buffer.from(edited));
    await alert(page, "core.v was edited by hand");
    await give(page, Buffer.from(core.replaceAll("\n", "\r\n")));
    await page.getByText("was edited by hand").waitFor({ state: "detached" });
  }
});

test("a header is data, and one that cannot be taken changes nothing", async (t) => {
  const page = await open(t);
  await glass(page, /Temp/);
  for (const [text, said] of [
    ["module mine; endmodule", "no hd44780-hdl command"],
    ["//   hd44780-hdl verilog --geometry 20x4 --panel-file secret.txt", "does not know --panel-file"],
    ["//   hd44780-hdl verilog --geometry 20x4 --board ../mine.toml", "does not know --board"],
    ["//   hd44780-hdl verilog --geometry 20x4 --map <img/src=x>", "does not know --map <img/src=x>"],
  ]) {
    await give(page, Buffer.from(text));
    await alert(page, said);
    assert.equal(await named(page, "Size").inputValue(), "");
  }
});

test("while the template is wrong, what is shown still belongs to the controls", async (t) => {
  const [page, folder] = [await open(t), newFolder()];
  await glass(page, /Temp/);
  await named(page, "Template").fill("{t:u99}");
  await alert(page, "is no type");
  await named(page, "Board").selectOption("icebreaker");
  assert.doesNotMatch(await page.locator("#wiring").textContent(), /JA1/);
  await named(page, "Wiring").filter({ hasText: "P1A1" }).waitFor();
  shell("hd44780-hdl new . --board icebreaker", folder);
  const source = await named(page, "Wiring picture").getAttribute("src");
  assert.equal(decodeURIComponent(source.split(",")[1]), readFileSync(join(folder, "wiring.svg"), "utf8"));

  await named(page, "Size").selectOption("20x4");
  await page.locator("#glass").waitFor({ state: "hidden" });
  await named(page, "Board").selectOption("de2-115");
  await page.getByText("The board wires the LCD itself").waitFor();
  assert.ok(await named(page, "Wiring picture").isHidden());
});

test("a link of format 1 opens whole", async (t) => {
  const link =
    "#panel=N%3D%7Bn%3Ai8%7D&board=de10-lite&language=vhdl&rom=a02&core=panel&chip=ks0073&bus=8&timing=hd44780" +
    "&clock=50MHz&reset=low&busy-flag=on&map=e%3Da&v.n=-7";
  const page = await open(t, link);
  await glass(page, /N=\s*-7/);
  await commandHas(page, "vhdl --board de10-lite --clock 50MHz --reset low --geometry 20x4 --rom a02 --chip ks0073");
  await commandHas(page, "--bus 8 --timing hd44780 --busy-flag");
  assert.equal(await page.locator("#map").inputValue(), "e=a");
});

test("Undo brings back what an example or a core replaced, and Redo what Undo did", async (t) => {
  const [page, folder] = [await open(t), newFolder()];
  await named(page, "Template").fill("Mine {n:u8}");
  await named(page, "n").fill("42");
  await named(page, "Size").selectOption("20x4");
  await press(page, "Lock");
  await give(page, Buffer.from(shell("hd44780-hdl vhdl --panel Opened", folder)));
  await glass(page, /Opened/);
  await named(page, "Template").fill("Typed since");
  await press(page, "Undo");
  await glass(page, /ENTER CODE/);
  await press(page, "Undo");
  await glass(page, /Mine +42/);
  assert.deepEqual(
    [await named(page, "Size").inputValue(), await named(page, "Language").inputValue()],
    ["20x4", "verilog"],
  );
  assert.ok(await page.getByRole("button", { name: "Undo" }).isDisabled());
  await press(page, "Redo");
  await press(page, "Redo");
  await glass(page, /Typed since/);
});

test("Undo outlasts a reload", async (t) => {
  const page = await open(t);
  await named(page, "Template").fill("Only here {n:u8}");
  await glass(page, /Only here/);
  await press(page, "Lock");
  await glass(page, /ENTER CODE/);
  await page.waitForURL(/ENTER/);
  await page.reload();
  await glass(page, /ENTER CODE/);
  await press(page, "Undo");
  await glass(page, /Only here/);
});

test("a core that has no template shows no glass, and the template waits for the panel", async (t) => {
  const page = await open(t, "#panel=Mine%20%7Bn%3Au8%7D&board=basys3");
  for (const core of ["text", "display", "terminal", "controller"]) {
    await glass(page, /Mine/);
    await named(page, "Core").selectOption(core);
    await commandHas(page, `--core ${core}`);
    assert.ok(await named(page, "Template").isDisabled());
    assert.ok((await page.locator("#glass").isHidden()) && (await named(page, "n").isHidden()));
    assert.ok(await page.getByText("it has no template").isVisible());
    await named(page, "Core").selectOption("panel");
  }
});

test("the cautions are seen once: in the picture, or as text where there is none", async (t) => {
  const page = await open(t, "#panel=Hi&board=basys3");
  const width = async () => (await page.locator("#advice").boundingBox()).width;
  await named(page, "Wiring picture").waitFor();
  assert.ok((await width()) < 50);
  await named(page, "Board").selectOption("de2");
  await page.getByText("wires the LCD itself").waitFor();
  assert.ok((await width()) > 200);
});

test("an opened core shows its project's wiring, or says that it is unknown", async (t) => {
  const [page, folder] = [await open(t), newFolder()];
  shell("hd44780-hdl new . --board basys3 --module pmod-clp --pin e=JA2,rs=pad:M2", folder);
  const core = readFileSync(join(folder, "hd44780_panel.v"));
  await give(page, core);
  await named(page, "Wiring").filter({ hasText: "J1.7" }).waitFor();
  const source = await named(page, "Wiring picture").getAttribute("src");
  assert.equal(decodeURIComponent(source.split(",")[1]), readFileSync(join(folder, "wiring.svg"), "utf8"));
  assert.deepEqual(readFileSync(await download(page, "Download core")), core);

  await give(page, readFileSync(`${CASES}../projects/a7302e4/hd44780_panel.v`));
  await page.getByText("project is unknown").waitFor();
  assert.doesNotMatch(readFileSync(await download(page, "Download core"), "utf8"), /--module/);
  assert.ok((await named(page, "Wiring").isHidden()) && (await named(page, "Wiring picture").isHidden()));
  await press(page, "Use the usual wiring");
  await named(page, "Wiring").filter({ hasText: "JA1" }).waitFor();
});

test("what a project does not take is named beside its button", async (t) => {
  const page = await open(t, "#panel=Hi&board=basys3&core=display&clock=50MHz&reset=low&name=mine");
  await page.getByText("A project has the Panel core, which shows a counter.").waitFor();
  await page.getByText("A project ignores “Core's clock”, “Core's reset”, and “Core's name”.").waitFor();
  await page.goto(`${page.url().split("#")[0]}#panel=Hi&board=basys3&core=panel&language=vhdl&typed=on`);
  await page.getByText("A project ignores “Typed VHDL ports”.").waitFor();
  await named(page, "Language").selectOption("verilog");
  await page.getByText("A project ignores").waitFor({ state: "hidden" });
});

test("a core that is dropped opens, and a waveform is checked", async (t) => {
  const page = await open(t);
  await drop(page, "body", "hd44780_panel.v.txt", shell("hd44780-hdl verilog --panel Dropped", newFolder()));
  await glass(page, /Dropped/);
  await drop(page, "body", "top.v", "module top; endmodule");
  await alert(page, "Cannot open top.v");
  await drop(page, "body", "dump.vcd", readFileSync(`${CASES}crowded-4.vcd`, "utf8"));
  await glass(page, /Insert coin/);
});

test("each example, and each line of the help, is taken in both languages", async (t) => {
  const [page, folder] = [await open(t), newFolder()];
  await glass(page, /Temp/);
  const templates = await page.locator("#help td:first-child").allTextContents();
  for (const button of await page.locator("#examples button").all()) {
    await button.click();
    templates.push(await named(page, "Template").inputValue());
  }
  assert.ok(templates.length >= 13);
  for (const template of templates) {
    writeFileSync(join(folder, "panel.txt"), template);
    for (const language of ["verilog", "vhdl"]) {
      const project = `hd44780-hdl new ${newFolder()} --board icebreaker --language ${language} --panel-file panel.txt`;
      assert.equal(shell(`${project} 2>&1 >/dev/null`, folder), "", template);
    }
  }
});
