// Each link's queue as a timeline: a bar for each flow, which ends at the flow's virtual deadline on that link.

import { byId, element, setText, sync } from './dom.js';
import { count, counted, label, linkName, paint, rate, ratio, size, time, use, words } from './format.js';
import { explain } from './terms.js';

const MOST_TICKS = 5;
const TICK_PIXELS = 60;
const LEAST_LABELLED_PERCENT = 6;

// The least of 1, 2 and 5 times a power of ten that covers the span in so many ticks.
function tickNanos(spanNanos) {
  const ticks = Math.min(MOST_TICKS, byId('queues-panel').clientWidth / 2 / TICK_PIXELS);
  const least = Math.max(spanNanos, 1000) / Math.max(1, Math.floor(ticks));
  const power = 10 ** Math.floor(Math.log10(least));
  return power * [1, 2, 5, 10].find((step) => step * power >= least);
}

export function setUpQueues(select) {
  const inUse = element('span', 'figure', 'In use');
  explain(inUse, 'In use');
  byId('axis').append(element('span'), element('div', 'ticks'), element('span', 'figure', 'Flows'), inUse);
  byId('queues').addEventListener('click', (event) => {
    if (event.target.matches('.slot')) {
      select(event.target.dataset.key);
    }
  });
}

function showAxis(stepNanos, steps) {
  const ticks = Array.from({ length: steps }, (_, i) => element('span', '', i ? `+${time(i * stepNanos)}` : 'now'));
  byId('axis').children[1].replaceChildren(...ticks);
  byId('queues-panel').style.setProperty('--steps', steps);
}

function fillSlot(bar, slot, spanNanos, selected) {
  const percent = (100 * (slot.virtual_deadline_nanos - slot.start_nanos)) / spanNanos;
  paint(bar, slot.id);
  setText(bar, percent < LEAST_LABELLED_PERCENT ? '' : label(slot));
  bar.dataset.state = slot.state;
  bar.classList.toggle('selected', slot.id === selected);
  bar.style.left = `${(100 * slot.start_nanos) / spanNanos}%`;
  bar.style.width = `${percent}%`;
  bar.title = `${label(slot)}: ${words(slot.state)}\nvirtual deadline in ${time(slot.virtual_deadline_nanos)}`
    + `\nratio ${ratio(slot.expansion_ratio)} on this link`;
}

export function showQueues(answer, selected, onlyPath) {
  const { links } = answer;
  const lastNanos = Math.max(0, ...links.flatMap((link) => link.queue.map((slot) => slot.virtual_deadline_nanos)));
  const stepNanos = tickNanos(lastNanos);
  const steps = Math.max(1, Math.ceil(lastNanos / stepNanos));
  showAxis(stepNanos, steps);
  sync(byId('queues'), links, (link) => `${link.from_node}/${link.from_port}`,
    () => element('div', 'queue', element('span'), element('div', 'track'), element('span', 'figure'),
      element('span', 'figure use')),
    (row, link) => {
      const [name, track, total, inUse] = row.children;
      setText(name, linkName(link));
      name.title = `${linkName(link)}: port ${link.from_port} to port ${link.to_port}, ${rate(link.rate_bps)}`;
      setText(total, link.queue.length < link.flows ? `${link.queue.length} of ${count(link.flows)}` : `${link.flows}`);
      total.title = `${size(link.backlog_bytes)} to send, which takes ${time(link.drain_nanos)}`;
      setText(inUse, use(link));
      inUse.title = `${rate(link.measured_bps)} of ${rate(link.rate_bps)}`;
      row.classList.toggle('on-path', !onlyPath && link.queue.some((slot) => slot.id === selected));
      sync(track, link.queue, (slot) => slot.id, () => element('div', 'slot'),
        (bar, slot) => fillSlot(bar, slot, steps * stepNanos, selected));
    });
  const which = links.length < answer.total
    ? `the longest ${links.length} of ${count(answer.total)}`
    : counted(answer.total, onlyPath ? 'hop' : 'busy link');
  setText(byId('queues-count'), links.length ? `${which}, in planned order; solid bars were seen sending` : '');
  byId('axis').hidden = links.length === 0;
  byId('queues-empty').hidden = links.length > 0;
}
