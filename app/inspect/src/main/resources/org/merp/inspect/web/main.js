// Polls the controller and keeps the panels up to date. The address's fragment is the selected flow.

import { get, unlessGone } from './api.js';
import { setUpDetail, showDetail } from './detail.js';
import { byId, setText } from './dom.js';
import { showFigures } from './figures.js';
import { enterFlows, serverSort, setUpFlows, showFlows } from './flows.js';
import { assignColours } from './format.js';
import { setUpQueues, showQueues } from './queues.js';
import { showTopology } from './topology.js';

const POLL_MILLIS = 1000;
// The scheduler stands still while it answers, and for longer the more flows it has.
const FLOWS_PER_EXTRA_SECOND = 4000;
const POLLS_PER_TOPOLOGY = 10;
const MOST_FLOWS = 500;
const MOST_LINKS = 100;
const TYPING_MILLIS = 150;

let selected = location.hash.slice(1) || null;
let paused = false;
let shown = null;
let polls = 0;
let timer;

const census = (stats) => `${stats.switches} ${stats.links} ${stats.hosts}`;

async function ask(poll) {
  const filter = byId('filter').value.trim();
  const id = selected;
  const onlyPath = id !== null && byId('only-path').checked;
  // Alone and first, so that a lost login is asked for once.
  const stats = await get('stats');
  const sameNetwork = shown && poll % POLLS_PER_TOPOLOGY !== 0 && census(shown.stats) === census(stats);
  const [flows, links, flow, topology] = await Promise.all([
    get('flows', { match: filter, sort: serverSort(), limit: MOST_FLOWS }),
    unlessGone(get('links', { flow: onlyPath ? id : '', limit: MOST_LINKS })),
    id === null ? null : unlessGone(get(`flows/${encodeURIComponent(id)}`)),
    sameNetwork ? shown.topology : get('topology'),
  ]);
  const last = shown?.flow?.id === id ? shown.flow : null;
  return {
    stats, flows, topology, filter, onlyPath,
    links: links ?? { total: 0, links: [] },
    flow: flow ?? last,
    ended: id !== null && flow === null,
  };
}

function draw() {
  if (shown === null) {
    return;
  }
  const { stats, flows, links, topology, flow, ended } = shown;
  const queued = links.links.flatMap((link) => link.queue);
  assignColours([...flows.flows, ...queued, ...(flow ? [flow] : [])].map(({ id }) => id));
  byId('only-path').disabled = selected === null;
  showFigures(stats);
  showFlows(flows, selected, shown.filter);
  showQueues(links, selected, shown.onlyPath);
  showTopology(topology, stats, links.links, ended ? null : flow);
  showDetail(flow, selected, ended);
}

function showStatus(status, problem = '') {
  byId('status').dataset.status = status.toLowerCase();
  setText(byId('status'), status);
  setText(byId('problem'), problem);
  byId('notice').hidden = problem === '';
  byId('login').hidden = status !== 'Logged out';
  document.body.classList.toggle('stale', problem !== '');
}

// Only the latest call shows its answer and goes on polling.
async function refresh() {
  clearTimeout(timer);
  const poll = ++polls;
  const outcome = await ask(poll).catch((failure) => ({ failure }));
  if (poll !== polls) {
    return;
  }
  const { failure } = outcome;
  const since = shown ? ` What is shown is from ${shown.at.toLocaleTimeString()}.` : '';
  if (failure?.status === 401 || failure?.status === 403) {
    showStatus('Logged out', `The controller no longer accepts your login.${since}`);
    return;
  }
  if (!paused && !document.hidden) {
    timer = setTimeout(refresh, POLL_MILLIS * (1 + (outcome.stats?.flows ?? 0) / FLOWS_PER_EXTRA_SECOND));
  }
  if (failure) {
    showStatus('Disconnected', `No update: ${failure.message}.${since}${paused ? '' : ' Trying again.'}`);
  } else {
    shown = { ...outcome, at: new Date() };
    showStatus(paused ? 'Paused' : 'Live');
    draw();
  }
}

// At once from what is known, and again when the controller has answered.
function redraw() {
  draw();
  refresh();
}

function select(id) {
  selected = id;
  history.replaceState(null, '', `#${id ?? ''}`);
  redraw();
}

function togglePause() {
  paused = !paused;
  setText(byId('pause'), paused ? 'Resume' : 'Pause');
  if (paused) {
    clearTimeout(timer);
    polls++;
    if (byId('notice').hidden) {
      showStatus('Paused');
    }
  } else {
    refresh();
  }
}

function setTheme(theme) {
  document.documentElement.dataset.theme = theme;
  setText(byId('theme'), theme === 'dark' ? 'Light' : 'Dark');
}

function onKey(event) {
  const typing = event.target === byId('filter');
  if (event.ctrlKey || event.metaKey || event.altKey || event.defaultPrevented) {
    return;
  }
  if (event.key === 'ArrowDown' && (typing || event.target === document.body)) {
    event.preventDefault();
    enterFlows();
  } else if (!typing && event.key === '/') {
    event.preventDefault();
    byId('filter').select();
  } else if (!typing && event.key === 'p') {
    togglePause();
  } else if (!typing && event.key === 'Escape') {
    select(null);
  }
}

setUpFlows(select, redraw);
setUpQueues(select);
setUpDetail(select);
setTheme(localStorage.getItem('merp-theme') ?? (matchMedia('(prefers-color-scheme: dark)').matches ? 'dark' : 'light'));
byId('theme').addEventListener('click', () => {
  setTheme(document.documentElement.dataset.theme === 'dark' ? 'light' : 'dark');
  localStorage.setItem('merp-theme', document.documentElement.dataset.theme);
});
byId('filter').addEventListener('input', () => {
  clearTimeout(timer);
  timer = setTimeout(refresh, TYPING_MILLIS);
});
byId('only-path').addEventListener('change', refresh);
byId('pause').addEventListener('click', togglePause);
byId('login').addEventListener('click', () => location.reload());
document.addEventListener('keydown', onKey);
document.addEventListener('visibilitychange', () => document.hidden || paused || refresh());
window.addEventListener('hashchange', () => select(location.hash.slice(1) || null));
refresh();
