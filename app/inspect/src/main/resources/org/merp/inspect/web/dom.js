// Builds and updates elements. Text goes in only as text, since names come from the network.

export const byId = (id) => document.getElementById(id);

export function element(tag, className = '', ...children) {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

export function shape(tag, attributes = {}, ...children) {
  const made = document.createElementNS('http://www.w3.org/2000/svg', tag);
  Object.entries(attributes).forEach(([name, value]) => made.setAttribute(name, value));
  made.append(...children);
  return made;
}

// Leaves equal text alone, so that what the reader has selected stays selected.
export function setText(node, text) {
  if (node.textContent !== text) {
    node.textContent = text;
  }
}

// Gives a parent one child for each item, in order. A child lives as long as its key, and so keeps focus and clicks.
export function sync(parent, items, keyOf, create, update) {
  const focused = document.activeElement;
  const keys = new Set(items.map(keyOf));
  const kept = new Map();
  for (const child of [...parent.children]) {
    if (keys.has(child.dataset.key)) {
      kept.set(child.dataset.key, child);
    } else {
      child.remove();
    }
  }
  let next = parent.firstElementChild;
  for (const item of items) {
    const child = kept.get(keyOf(item)) ?? create(item);
    child.dataset.key = keyOf(item);
    update(child, item);
    if (child === next) {
      next = next.nextElementSibling;
    } else {
      parent.insertBefore(child, next);
    }
  }
  if (focused !== document.activeElement && parent.contains(focused)) {
    focused.focus({ preventScroll: true });
  }
}

// Fills a description list from [term, ...descriptions] rows.
export function describe(list, rows) {
  sync(list, rows, ([term]) => term,
    (row) => element('div', '', ...row.map((_, i) => element(i === 0 ? 'dt' : 'dd'))),
    (group, row) => row.forEach((text, i) => setText(group.children[i], text)));
}
