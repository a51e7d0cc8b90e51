// The flow table.

import { byId, element, setText, sync } from './dom.js';
import {
  NONE, count, counted, due, dueNanos, ends, label, naturally, paint, rate, ratio, size, time, words,
} from './format.js';
import { explain } from './terms.js';

const via = (flow) => flow.path.slice(1, -1).join(' ');
// A column with a value sorts by it, under the server's name for it. Narrow panels leave out the minor ones.
const COLUMNS = [
  { title: 'Name', style: 'name', text: label },
  { title: 'Hosts', style: 'minor', text: ends },
  { title: 'State', style: 'state', text: (flow) => words(flow.state) },
  { title: 'Size', style: 'minor', sort: 'size', value: (flow) => flow.size_bytes, as: size },
  { title: 'Left', style: 'left', sort: 'left', value: (flow) => flow.remaining_bytes, as: size },
  { title: 'Rate', style: 'rate', sort: 'rate', value: (flow) => flow.measured_bps, as: rate },
  { title: 'Age', style: 'minor', sort: 'age', value: (flow) => flow.age_nanos, as: time },
  { title: 'Deadline', style: 'due minor', sort: 'deadline', value: dueNanos, text: due },
  { title: 'Planned ratio', style: 'minor', sort: 'ratio', value: (flow) => flow.expansion_ratio, as: ratio },
  { title: 'Via', style: 'via', text: (flow) => via(flow) || NONE },
].map((column) => ({ text: (flow) => column.as(column.value(flow)), ...column }));
const STATE = COLUMNS.findIndex((column) => column.title === 'State');

const body = byId('flows').tBodies[0];
let sorted = COLUMNS.find((column) => column.title === 'Age');
let descending = true;

const classes = (column) => `${column.style ?? ''} ${column.value ? 'figure' : ''}`;

// Flows with no value come last, whichever way the column is sorted.
function compare(a, b) {
  const [x, y] = [a, b].map(sorted.value ?? sorted.text);
  if (x === null || y === null) {
    return (x === null) - (y === null);
  }
  return (descending ? -1 : 1) * (sorted.value ? x - y : naturally(x, y));
}

// The server orders by figures too, so that a list too long to send is cut at the right end.
export const serverSort = () => (sorted.value ? `${descending ? '-' : ''}${sorted.sort}` : '-age');

export function setUpFlows(select, redraw) {
  for (const column of COLUMNS) {
    const button = element('button', '', column.title);
    explain(button, column.title);
    button.addEventListener('click', () => {
      descending = column === sorted ? !descending : column.value !== undefined;
      sorted = column;
      redraw();
    });
    column.heading = element('th', classes(column), button);
    byId('flows').tHead.rows[0].append(column.heading);
  }
  body.addEventListener('click', (event) => select(event.target.closest('tr').dataset.key));
  body.addEventListener('keydown', (event) => {
    const row = event.target;
    const next = {
      ArrowDown: row.nextElementSibling ?? row,
      ArrowUp: row.previousElementSibling ?? row,
      Home: body.firstElementChild,
      End: body.lastElementChild,
      Enter: row,
      ' ': row,
    }[event.key];
    if (next) {
      event.preventDefault();
      next.focus();
      select(next.dataset.key);
    }
  });
}

// Moves the keyboard to the selected flow's row, or else the first, and selects it.
export function enterFlows() {
  const row = body.querySelector('[tabindex="0"]');
  row?.focus();
  row?.click();
}

function createRow() {
  const row = element('tr', '', ...COLUMNS.map((column) => element('td', classes(column), element('span'))));
  const moved = element('span', 'moved', 'moved');
  explain(moved, 'moved');
  row.cells[STATE].append(moved);
  return row;
}

function fill(row, flow) {
  COLUMNS.forEach((column, i) => setText(row.cells[i].firstChild, column.text(flow)));
  explain(row.cells[STATE].firstChild, words(flow.state));
  row.cells[STATE].lastChild.hidden = flow.moved_ago_nanos === null;
  paint(row, flow.id);
  row.dataset.state = flow.state;
  row.cells[0].title = `${label(flow)}\n${flow.id}`;
  row.style.setProperty('--left', `${(100 * flow.remaining_bytes) / flow.size_bytes}%`);
  const slack = dueNanos(flow);
  row.classList.toggle('late', slack !== null && (slack < 0 || flow.state === 'given_up'));
}

export function showFlows(answer, selected, filter) {
  const flows = answer.flows.toSorted(compare);
  const tabStop = flows.some((flow) => flow.id === selected) ? selected : flows[0]?.id;
  const direction = descending ? 'descending' : 'ascending';
  COLUMNS.forEach((column) => column.heading.setAttribute('aria-sort', column === sorted ? direction : 'none'));
  sync(body, flows, (flow) => flow.id, createRow, (row, flow) => {
    fill(row, flow);
    row.tabIndex = flow.id === tabStop ? 0 : -1;
    row.setAttribute('aria-selected', flow.id === selected);
  });
  setText(byId('flows-count'), flows.length < answer.total
    ? `the ${sorted.value ? 'first' : 'oldest'} ${count(flows.length)} of ${count(answer.total)}`
    : counted(answer.total, filter ? 'match' : 'flow', filter ? 'matches' : 'flows'));
  byId('flows-empty').hidden = flows.length > 0;
  setText(byId('flows-empty'), filter
    ? `No flow matches “${filter}”.`
    : 'No flow is being scheduled. Short flows finish without ever reaching the controller.');
}
