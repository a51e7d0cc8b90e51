// The selected flow: why it waits, and its place on each link.

import { byId, describe, element, setText, sync } from './dom.js';
import { NONE, due, label, linkName, paint, printable, rate, ratio, size, time, use, words } from './format.js';
import { explain } from './terms.js';

const HOP_STYLES = ['', 'figure', 'figure', 'figure minor', 'name'];

export function setUpDetail(select) {
  byId('blocker').addEventListener('click', (event) => select(event.target.dataset.key));
}

// Whether the flow waits for another on this hop.
export const isBlocked = (flow, hop) =>
  flow.blocker?.from_node === hop.from_node && flow.blocker.from_port === hop.from_port;

// A flow as far as the lists on the page tell of it, for while the controller cannot be asked. Null if it is not there.
export function detailFromLists(id, flows, links) {
  const flow = flows.find((listed) => listed.id === id);
  if (!flow) {
    return null;
  }
  const hops = links.flatMap((link) => {
    const place = link.queue.findIndex((slot) => slot.id === id);
    return place < 0 ? [] : [{ ...link, ...link.queue[place], place: place + 1, ahead: link.queue[place - 1] }];
  }).toSorted((a, b) => flow.path.indexOf(a.from) - flow.path.indexOf(b.from));
  return { ...flow, hops, blocker: null, why: `It was ${words(flow.state)} at the last update.` };
}

function showHops(flow) {
  sync(byId('hops').tBodies[0], flow.hops, (hop) => hop.from_node,
    () => element('tr', '', ...HOP_STYLES.map((style) => element('td', style))),
    (row, hop) => {
      const cells = [linkName(hop), use(hop), `${hop.place} of ${hop.flows}`, `in ${time(hop.virtual_deadline_nanos)}`,
        hop.ahead ? label(hop.ahead) : NONE];
      cells.forEach((text, i) => setText(row.cells[i], text));
      row.classList.toggle('blocked', isBlocked(flow, hop));
    });
  byId('hops').hidden = flow.hops.length === 0;
}

// Only a flow that is in the history is known to have ended. A new leader has heard of none.
function fate(ended) {
  if (!ended) {
    return 'The controller does not know this flow.';
  }
  const figures = ended.completion_nanos === null
    ? '' : ` in ${time(ended.completion_nanos)}, with a ratio of ${ratio(ended.expansion_ratio)}`;
  return `This flow has ended: ${words(ended.outcome)}${figures}.`;
}

// The flow is the last that was known of the selected one, or null. If it is gone, ended may be its row of the history.
export function showDetail(selected, { flow, gone, ended }) {
  byId('detail').hidden = flow === null;
  byId('detail-empty').hidden = flow !== null;
  setText(byId('detail-title'), flow || ended ? label(flow ?? ended) : 'Selected flow');
  setText(byId('detail-id'), selected ?? '');
  const unseen = selected === null
    ? 'Select a flow to see its path, its place on each link, and why it waits.'
    : 'The last update has nothing of this flow.';
  setText(byId('detail-empty'), gone ? fate(ended) : unseen);
  if (flow === null) {
    return;
  }
  paint(byId('detail-panel'), flow.id);
  byId('detail').dataset.state = gone ? 'ended' : flow.state;
  setText(byId('why'), gone ? `${fate(ended)} Below is the last that was seen of it.` : printable(flow.why));
  byId('blocker').hidden = gone || flow.blocker === null;
  byId('blocker').dataset.key = flow.blocker?.id;
  describe(byId('facts'), [
    ['Rate', rate(flow.measured_bps)],
    ['Left', `${size(flow.remaining_bytes)} of ${size(flow.size_bytes)}`],
    ['Deadline', due(flow)],
    ['Last report', `${time(flow.reported_ago_nanos)} ago`],
    ['Scheduled by', flow.scheduler ?? NONE],
    ['Planned state', words(flow.planned_state)],
    ['Planned ratio', ratio(flow.expansion_ratio)],
    ['Allowed rate', rate(flow.asr_bps)],
    ['Expected rate', rate(flow.esr_bps)],
  ]);
  byId('facts').querySelectorAll('dt').forEach((term) => explain(term, term.textContent));
  showHops(flow);
}
