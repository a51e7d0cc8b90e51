// Values as people read them, to three significant digits. A null is a dash.

export const NONE = '–';
const COLOURS = 10;

function scaled(value, units) {
  if (value === null) {
    return NONE;
  }
  let figure = Number(value.toPrecision(3));
  let unit = 0;
  for (; Math.abs(figure) >= 1000 && unit < units.length - 1; unit++) {
    figure /= 1000;
  }
  return `${Number(figure.toPrecision(3))} ${units[unit]}`;
}

export const time = (nanos) => scaled(nanos, ['ns', 'µs', 'ms', 's']);
export const size = (bytes) => scaled(bytes, ['B', 'KB', 'MB', 'GB', 'TB']);
export const rate = (bps) => scaled(bps, ['bit/s', 'Kbit/s', 'Mbit/s', 'Gbit/s', 'Tbit/s']);
export const ratio = (value) => (value === null ? NONE : value.toFixed(2));
export const count = (value) => value.toLocaleString('en');
export const counted = (value, one, many = `${one}s`) => `${count(value)} ${value === 1 ? one : many}`;
export const words = (name) => name.replaceAll('_', ' ');
export const linkName = (link) => `${link.from} → ${link.to}`;
export const ends = (flow) => `${flow.source} → ${flow.destination}`;
export const clock = (moment) => new Date(moment).toLocaleTimeString('en-GB');
export const use = (link) =>
  `${link.measured_by === 'flows' ? '~' : ''}${Math.round((100 * link.measured_bps) / link.rate_bps)}%`;
export const naturally = new Intl.Collator('en', { numeric: true }).compare;

// Without the invisible characters that could turn the text around it backwards.
export const printable = (text) => text.replace(/[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu, '?');
export const label = (flow) => printable(flow.name) || flow.id;

// The time until a flow's deadline, or null if it has none.
export const dueNanos = (flow) => (flow.deadline_nanos === null ? null : flow.deadline_nanos - flow.age_nanos);

export function due(flow) {
  const nanos = dueNanos(flow);
  if (nanos === null) {
    return NONE;
  }
  return nanos < 0 ? `${time(-nanos)} ago` : `in ${time(nanos)}`;
}

let colours = new Map();

// A flow keeps its colour while it is shown, and a new one takes the least used.
export function assignColours(ids) {
  const uses = new Array(COLOURS).fill(0);
  colours = new Map(ids.filter((id) => colours.has(id)).map((id) => [id, colours.get(id)]));
  colours.forEach((index) => uses[index]++);
  for (const id of ids) {
    if (!colours.has(id)) {
      const index = uses.indexOf(Math.min(...uses));
      uses[index]++;
      colours.set(id, index);
    }
  }
}

export function paint(node, id) {
  node.style.setProperty('--flow', `var(--flow-${colours.get(id) ?? 0})`);
}
