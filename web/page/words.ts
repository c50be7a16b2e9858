// The command lines that the controls stand for.

import { options, value } from "./state";

/** The Board list's value for one that it does not have, for which there is a core but no project. */
export const NO_BOARD = "none";
/** The Plug list's value after a core was opened that does not say how its project is wired. */
export const UNKNOWN_WIRING = "unknown";

/** The controls that a core takes notice of, and a project does not. */
const CORE_ONLY = ["clock", "reset", "name", "typed", "raw", "ram-init", "host"];

function pinWords(): string[] {
  if (value("module") === UNKNOWN_WIRING) return [];
  return ["--module", value("module") || "none", ...options("pin")];
}

function panel(): string[] {
  return ["--panel", value("panel").replaceAll("\n", "\\n")];
}

/** What the glass depends on, besides the template. */
export function moduleWords(): string[] {
  const figures = value("set").match(/[^\s,]+/g) ?? [];
  return [
    ...options("geometry", "rom", "font", "chip", "backpack", "i2c-address", "bus", "timing", "busy-flag"),
    ...figures.flatMap((figure) => ["--set", figure]),
  ];
}

export function glassWords(): string[] {
  return ["sim", ...moduleWords(), ...panel()];
}

/** A project with no template of ours, which has the same wiring. */
export function wiringWords(): string[] {
  const terminal = value("core") === "terminal" ? ["--terminal", ...options("baud", "utf8")] : [];
  return ["new", "lcd", ...options("board", "language"), ...moduleWords(), ...pinWords(), ...terminal];
}

export function projectWords(): string[] {
  return [...wiringWords(), ...options("heal", "refresh"), ...(value("core") === "panel" ? panel() : [])];
}

/** The controls besides Core that are set, but make no difference to a project. */
export function notInProject(): string[] {
  return CORE_ONLY.filter((id) => options(id).length > 0);
}

export function coreWords(): string[] {
  const [core, language] = [value("core"), value("language")];
  const name = value("name").trim() || `hd44780_${core}`;
  const content = core === "panel" ? panel() : options("core", "host", "baud", "utf8");
  const header = content.includes("--host") && value("host") !== "stream" ? ["--c-header", `${name}.h`] : [];
  return [
    language,
    ...(value("board") === NO_BOARD ? [] : options("board")),
    ...["--clock", value("clock").trim() || "any"],
    ...options("reset", "heal", "refresh", "name", "typed", "raw", "ram-init"),
    ...moduleWords(),
    ...(value("board") === NO_BOARD ? [] : pinWords()),
    ...content,
    ...header,
    ...["-o", `${name}.${language === "vhdl" ? "vhd" : "v"}`],
  ];
}
