// What the page, the worker and the product say to each other. src/cli/page.rs is the product's side.

export type Request = { words: string[]; values: Record<string, string> } | { screen: number } | { core: string };
export type ToWorker = { product: ArrayBuffer } | { request: Request; file: Blob | undefined };
export type FromWorker = { progress: number } | { answer: string } | { stopped: true };

/** `place` is the line, the first character and the length in the template. */
export type Failure = { message: string; place?: [number, number, number] | null };
export type Picture = { rows: string[]; png: number[] };
/** `refusal` says why the field cannot have its value. */
export type Field = {
  name: string;
  type: string;
  range: [number, number] | null;
  labels: string[];
  refusal: Failure | null;
};

export type Boards = { boards: [string, string][] };
export type Opened = { note: string | null; is_edited: boolean };
export type Preview = { fields: Field[]; glass?: Picture };
export type Download = { command: string; warnings: string[] };
export type Project = Download & {
  name: string;
  zip: number[];
  wiring: { sheet: { rows: string[][]; note: string }; advice: string; picture: string | null };
};
export type Core = Download & { files: [string, string][]; instance: string };
export type Doubt = { doubt: string; choices: { map: string; rows: string[] }[] };
export type Verdict = Download & {
  verdict: string;
  sentence: string;
  remark: string | null;
  risks: string[];
  causes: [string, string][];
  sent: Picture | null;
  times: string[];
  /** Screens are missing before the last of `times`. */
  is_cut: boolean;
  signals: string;
  limits: string;
};
