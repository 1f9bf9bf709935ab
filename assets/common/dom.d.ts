// The types of dom.js, for the files that are checked.

type Tags = HTMLElementTagNameMap;

export function element<Tag extends keyof Tags>(
  tag: Tag,
  properties?: Partial<Tags[Tag]>,
  ...children: (Node | string)[]
): Tags[Tag];
export function button(
  name: Node | string,
  onclick: (event: MouseEvent) => void,
  more?: Partial<HTMLButtonElement>,
): HTMLButtonElement;
export function setText(node: Node, text: string | number): void;
export function setFlag(node: Element, attribute: string, on: unknown): void;
export function save(blob: Blob, filename: string): void;
export function savePicture(canvas: HTMLCanvasElement, name: string): void;
export function saveTable(rows: unknown[][], name: string): void;
