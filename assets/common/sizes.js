// Elements' sizes, remembered. Reading clientWidth between two writes would lay the page out again.

const sizes = new WeakMap();

/** [width, height] in CSS pixels. */
export function sizeOf(node) {
  const known = sizes.get(node);
  return known?.[0] ? known : [node.clientWidth, node.clientHeight];
}

export function watchSizes(nodes, onChange, signal) {
  const observer = new ResizeObserver((entries) => {
    for (const { target } of entries) sizes.set(target, [target.clientWidth, target.clientHeight]);
    onChange();
  });
  nodes.forEach((node) => observer.observe(node));
  signal.addEventListener("abort", () => observer.disconnect());
}
