// What is over: the flows that have ended, and the events.

import { byId, element, setText, sync } from './dom.js';
import { clock, count, counted, ends, label, printable, ratio, size, time, words } from './format.js';
import { explain } from './terms.js';

const STYLES = ['minor', 'name', 'minor', 'state', 'figure minor', 'figure', 'figure'];

const part = (shown, total, one) => (shown < total ? `the last ${shown} of ${count(total)}` : counted(total, one));

export function showEnded(answer, filter) {
  sync(byId('ended').tBodies[0], answer.flows, (flow) => `${flow.id} ${flow.time}`,
    () => element('tr', '', ...STYLES.map((style) => element('td', style, element('span')))),
    (row, flow) => {
      [clock(flow.time), label(flow), ends(flow), words(flow.outcome), size(flow.size_bytes),
        time(flow.completion_nanos), ratio(flow.expansion_ratio)]
        .forEach((text, i) => setText(row.cells[i].firstChild, text));
      row.dataset.state = flow.outcome;
      row.cells[1].title = `${label(flow)}\n${flow.id}`;
      explain(row.cells[3].firstChild, words(flow.outcome));
    });
  setText(byId('ended-count'), part(answer.flows.length, answer.total, filter ? 'matching flow' : 'flow'));
  byId('ended-empty').hidden = answer.flows.length > 0;
}

export function showEvents(answer) {
  sync(byId('events'), answer.events, (event) => `${event.number} ${event.time}`,
    () => element('li', '', element('time'), element('span')),
    (item, event) => {
      item.dataset.kind = event.kind;
      setText(item.children[0], clock(event.time));
      setText(item.children[1], printable(event.text));
    });
  setText(byId('events-count'), part(answer.events.length, answer.total, 'event'));
}
