// Runs the product, away from the page's thread. web/src/lib.rs is the other side of its imports.

import type { FromWorker, Request, ToWorker } from "./messages";

type Exports = { memory: WebAssembly.Memory; ask(requestLength: number, fileLength: number): void };

/** The bytes of a file that are read at once. */
const PIECE = 4 << 20;

let request = new Uint8Array();
let file = new Blob();
let piece = { start: 0, bytes: new Uint8Array() };
let product: Promise<Exports>;

function tell(message: FromWorker): void {
  postMessage(message);
}

function readFile(position: number, length: number): Uint8Array {
  if (position < piece.start || position >= piece.start + piece.bytes.length) {
    const bytes = new FileReaderSync().readAsArrayBuffer(file.slice(position, position + PIECE));
    piece = { start: position, bytes: new Uint8Array(bytes) };
    tell({ progress: position / Math.max(file.size, 1) });
  }
  return piece.bytes.subarray(position - piece.start).subarray(0, length);
}

async function start(bytes: ArrayBuffer): Promise<Exports> {
  const memory = (at: number, length: number): Uint8Array => new Uint8Array(exports.memory.buffer, at >>> 0, length);
  const give = (bytes: Uint8Array, at: number): number => {
    memory(at, bytes.length).set(bytes);
    return bytes.length;
  };
  const worker = {
    read_request: (at: number): number => give(request, at),
    read_file: (position: number, at: number, length: number): number => give(readFile(position, length), at),
    answer: (at: number, length: number): void => tell({ answer: new TextDecoder().decode(memory(at, length)) }),
  };
  // The zip crate links wasm-bindgen's glue for encryption, which is never reached.
  const glue = new Proxy(
    {},
    {
      get: (_, name) => (): never => {
        throw new Error(String(name));
      },
    },
  );
  const imports = { worker, __wbindgen_placeholder__: glue, __wbindgen_externref_xform__: glue };
  const exports = (await WebAssembly.instantiate(bytes, imports)).instance.exports as Exports;
  return exports;
}

async function ask(asked: Request, given: Blob): Promise<void> {
  try {
    const exports = await product;
    request = new TextEncoder().encode(JSON.stringify(asked));
    [file, piece] = [given, { start: 0, bytes: new Uint8Array() }];
    exports.ask(request.length, file.size);
  } catch {
    tell({ stopped: true });
  }
}

self.onmessage = ({ data }: MessageEvent<ToWorker>): void => {
  if ("product" in data) product = start(data.product);
  else void ask(data.request, data.file ?? new Blob());
};
