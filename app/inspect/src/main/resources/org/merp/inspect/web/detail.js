// The selected flow: why it waits, and its place on each link.

import { byId, describe, element, setText, sync } from './dom.js';
import { NONE, due, label, linkName, paint, printable, rate, ratio, size, time } from './format.js';

const HOP_STYLES = ['', 'figure', 'figure', 'figure', 'name'];

export function setUpDetail(select) {
  byId('blocker').addEventListener('click', (event) => select(event.target.dataset.key));
}

// Whether the flow waits for another on this hop.
export const isBlocked = (flow, hop) =>
  flow.blocker?.from_node === hop.from_node && flow.blocker.from_port === hop.from_port;

function showHops(flow) {
  sync(byId('hops').tBodies[0], flow.hops, (hop) => hop.from_node,
    () => element('tr', '', ...HOP_STYLES.map((style) => element('td', style))),
    (row, hop) => {
      const cells = [linkName(hop), `${hop.place} of ${hop.flows}`, `in ${time(hop.virtual_deadline_nanos)}`,
        ratio(hop.expansion_ratio), hop.ahead ? label(hop.ahead) : NONE];
      cells.forEach((text, i) => setText(row.cells[i], text));
      row.classList.toggle('blocked', isBlocked(flow, hop));
    });
  byId('hops').hidden = flow.hops.length === 0;
}

// The flow is the last that was known of the selected one, or null.
export function showDetail(flow, selected, ended) {
  byId('detail').hidden = flow === null;
  byId('detail-empty').hidden = flow !== null;
  setText(byId('detail-title'), flow ? label(flow) : 'Selected flow');
  setText(byId('detail-id'), selected ?? '');
  setText(byId('detail-empty'), ended
    ? 'This flow has ended.'
    : 'Select a flow to see its path, its place on each link, and why it waits.');
  if (flow === null) {
    return;
  }
  paint(byId('detail-panel'), flow.id);
  byId('detail').dataset.state = ended ? 'ended' : flow.state;
  setText(byId('why'), ended ? 'This flow has ended. Below is the last that was seen of it.' : printable(flow.why));
  byId('blocker').hidden = ended || flow.blocker === null;
  byId('blocker').dataset.key = flow.blocker?.id;
  describe(byId('facts'), [
    ['Left', `${size(flow.remaining_bytes)} of ${size(flow.size_bytes)}`],
    ['Ratio', ratio(flow.expansion_ratio)],
    ['Deadline', due(flow)],
    ['Allowed (asr)', rate(flow.asr_bps)],
    ['Expected (esr)', rate(flow.esr_bps)],
  ]);
  showHops(flow);
}
