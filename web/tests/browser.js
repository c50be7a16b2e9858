// The built page in headless Chromium, and the command to compare it with.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { after } from "node:test";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";

export const PAGE = new URL("../../build/web/index.html", import.meta.url);
export const CASES = fileURLToPath(new URL("../../tests/cases/", import.meta.url));
const BINARY = process.env.HD44780_HDL ?? assert.fail("HD44780_HDL must name the command; run `make test-web`");

const found = execFileSync("sh", ["-c", "command -v chromium || true"], { encoding: "utf8" }).trim();
const browser = await chromium.launch({
  executablePath: found || assert.fail("chromium is missing; run `make setup`"),
});
const folders = mkdtempSync(join(tmpdir(), "page-"));
after(async () => {
  await browser.close();
  rmSync(folders, { recursive: true });
});

export function newFolder() {
  return mkdtempSync(join(folders, "test-"));
}

/** Runs a command line as the page shows it. */
export function shell(command, cwd) {
  const env = { ...process.env, PATH: `${dirname(BINARY)}:${process.env.PATH}` };
  return execFileSync("sh", ["-c", command], { cwd, env, encoding: "utf8", stdio: "pipe" });
}

/** The page, with no network. The test fails if a script does, or if anything is asked for. */
export async function open(t, hash = "", options = {}) {
  const page = await browser.newPage({ offline: true, ...options });
  const wrong = [];
  page.on("pageerror", (error) => wrong.push(error));
  page.on("dialog", (dialog) => wrong.push(dialog.message()));
  page.on(
    "request",
    (request) =>
      /^(blob|data):/.test(request.url()) || request.url().startsWith(PAGE.href) || wrong.push(request.url()),
  );
  t.after(async () => {
    await page.close();
    assert.deepEqual(wrong, []);
  });
  await page.goto(PAGE + hash);
  return page;
}

export const named = (page, name) => page.getByLabel(name, { exact: true });
export const glass = (page, name) => page.getByRole("img", { name }).waitFor();
export const alert = (page, hasText) => page.getByRole("alert").filter({ hasText }).waitFor();

/** Presses a button, and gives the path of what it saves. */
export async function download(page, name) {
  const [file] = await Promise.all([page.waitForEvent("download"), page.getByRole("button", { name }).click()]);
  const path = join(newFolder(), file.suggestedFilename());
  await file.saveAs(path);
  return path;
}

/** Waits until the page has answered all that it was given. */
export const settled = (page) => page.locator("body:not([data-working]) #make:not([disabled])").waitFor();
export const press = (page, name) => page.getByRole("button", { name, exact: true }).click();

/** Drops a file on the element `selector`. */
export function drop(page, selector, name, text) {
  const dispatch = (target, [name, text]) => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([text], name));
    target.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
  };
  return page.locator(selector).evaluate(dispatch, [name, text]);
}
