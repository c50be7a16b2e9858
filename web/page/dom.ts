// Small helpers for the document. Text only ever goes in as text.

import type { Picture } from "./messages";

export type Control = HTMLInputElement | HTMLSelectElement | HTMLTextAreaElement;

export function element<T extends HTMLElement = HTMLElement>(id: string): T {
  return document.getElementById(id) as T;
}

export function make<K extends keyof HTMLElementTagNameMap>(
  tag: K,
  properties: Partial<HTMLElementTagNameMap[K]>,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[K] {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/** Fills an element, and hides it if there is nothing to show. */
export function fill(id: string, ...children: (Node | string)[]): void {
  element(id).replaceChildren(...children);
  element(id).hidden = children.every((child) => child === "");
}

export function list(id: string, items: string[]): void {
  fill(id, ...items.map((item) => make("li", {}, item)));
}

export function draw(id: string, { rows, png }: Picture): void {
  const image = element<HTMLImageElement>(id);
  image.src = `data:image/png;base64,${btoa(png.map((byte) => String.fromCharCode(byte)).join(""))}`;
  image.alt = rows.join("\n").trim() ? rows.join("\n") : "A blank screen";
  image.ariaLabel = image.alt;
  image.hidden = false;
}

export function save(name: string, contents: BlobPart): void {
  const href = URL.createObjectURL(new Blob([contents], { type: "application/octet-stream" }));
  make("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
