// Asks the product, which runs in a worker.

import { element } from "./dom";
import type { Failure, FromWorker, Request, ToWorker } from "./messages";

export type Answer<T> = T | { error: Failure };

const script = URL.createObjectURL(new Blob([element("worker").textContent ?? ""], { type: "text/javascript" }));

async function unpack(): Promise<ArrayBuffer> {
  const packed = atob(element("product").textContent ?? "");
  const bytes = new Uint8Array(packed.length).map((_, at) => packed.charCodeAt(at));
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).arrayBuffer();
}
const product = unpack();

/** One worker, which answers in turn. It is replaced if it is stopped, since a panic cannot be caught. */
export class Product {
  private worker: Worker | undefined;
  private queue: Promise<unknown> = Promise.resolve();
  private abandon = (): void => {};

  /** `stopped` is what to say if the product gives up. */
  constructor(private readonly stopped: string) {}

  ask<T>(request: Request, file?: Blob, progress?: (share: number) => void): Promise<Answer<T>> {
    const answer = this.queue.then(async () => this.send<T>(await product, { request, file }, progress));
    this.queue = answer;
    return answer;
  }

  /** Ends the work in hand, whose answer is then an error. */
  stop(): void {
    this.worker?.terminate();
    this.worker = undefined;
    this.abandon();
  }

  private send<T>(bytes: ArrayBuffer, message: ToWorker, progress?: (share: number) => void): Promise<Answer<T>> {
    if (!this.worker) {
      this.worker = new Worker(script);
      this.worker.postMessage({ product: bytes } satisfies ToWorker);
    }
    const worker = this.worker;
    return new Promise((resolve) => {
      this.abandon = () => resolve({ error: { message: this.stopped } });
      worker.onerror = () => this.stop();
      worker.onmessage = ({ data }: MessageEvent<FromWorker>) => {
        if ("progress" in data) progress?.(data.progress);
        else if ("answer" in data) resolve(JSON.parse(data.answer));
        else this.stop();
      };
      worker.postMessage(message);
    });
  }
}

let unfinished = 0;

/** Marks the page with `data-working` until `work`, and all other such work, is done. */
export function working<T>(work: Promise<T>): Promise<T> {
  const count = (step: number): void => {
    unfinished += step;
    document.body.toggleAttribute("data-working", unfinished > 0);
  };
  count(1);
  return work.finally(() => count(-1));
}

/** `work`, run one at a time: calls that come meanwhile become one more run. */
export function coalesced(work: () => Promise<void>): () => Promise<void> {
  let [running, isWanted] = [undefined as Promise<void> | undefined, false];
  const loop = async (): Promise<void> => {
    while (isWanted) {
      isWanted = false;
      await work().catch(reportError);
    }
    running = undefined;
  };
  return () => {
    isWanted = true;
    running ??= working(loop());
    return running;
  };
}

export const STOPPED = "The product stopped on this input. Please report it, with this page's link.";
