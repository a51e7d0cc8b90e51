// Polls the controller and keeps the panels up to date. The address's fragment is the selected flow.

import { get, unlessGone } from './api.js';
import { detailFromLists, setUpDetail, showDetail } from './detail.js';
import { byId, setText } from './dom.js';
import { showFigures } from './figures.js';
import { enterFlows, serverSort, setUpFlows, showFlows } from './flows.js';
import { assignColours, clock } from './format.js';
import { showEnded, showEvents } from './history.js';
import { showProblems } from './problems.js';
import { setUpQueues, showQueues } from './queues.js';
import { setUpTerms } from './terms.js';
import { showTopology } from './topology.js';

const POLL_MILLIS = 1000;
// The scheduler stands still while it answers, and for longer the more flows it has.
const FLOWS_PER_EXTRA_SECOND = 4000;
const MOST_POLL_MILLIS = 3000;
// With no answer for this long the page says so, although it goes on waiting for one.
const OVERDUE_MILLIS = 4000;
const POLLS_PER_TOPOLOGY = 10;
const MOST_FLOWS = 500;
const MOST_LINKS = 100;
const MOST_HISTORY = 100;
const TYPING_MILLIS = 150;

let selected = location.hash.slice(1) || null;
let paused = false;
let shown = null;
let polls = 0;
let timer;
let watchdog = null;

// Changes when the network has.
function census(stats, { events }) {
  const latest = events.find((event) => event.flow === null);
  return `${stats.switches} ${stats.links} ${stats.hosts} ${latest?.number} ${latest?.time}`;
}

async function askSelected(id) {
  const flow = id === null ? null : await unlessGone(get(`flows/${encodeURIComponent(id)}`));
  if (id === null || flow !== null) {
    return { id, flow, gone: false };
  }
  const { flows } = await get('ended', { match: id });
  const ended = flows.find((row) => row.id === id || row.name === id);
  return { id, flow: shown?.chosen.id === id ? shown.chosen.flow : null, gone: true, ended };
}

async function ask(poll) {
  const filter = byId('filter').value.trim();
  const id = selected;
  const onlyPath = id !== null && byId('only-path').checked;
  // Alone and first, so that a lost login is asked for once.
  const stats = await get('stats');
  const [flows, links, chosen, ended, events, check] = await Promise.all([
    get('flows', { match: filter, sort: serverSort(), limit: MOST_FLOWS }),
    unlessGone(get('links', { flow: onlyPath ? id : '', limit: MOST_LINKS })),
    askSelected(id),
    get('ended', { match: filter, limit: MOST_HISTORY }),
    get('events', { limit: MOST_HISTORY }),
    get('check'),
  ]);
  const network = census(stats, events);
  const sameNetwork = poll % POLLS_PER_TOPOLOGY !== 0 && shown?.network === network;
  return {
    stats, flows, chosen, ended, events, check, network, filter, onlyPath,
    links: links ?? { total: 0, links: [] },
    topology: sameNetwork ? shown.topology : await get('topology'),
  };
}

function draw() {
  if (shown === null) {
    return;
  }
  const { stats, flows, links, topology } = shown;
  // What the controller last said of a selected flow is of no other.
  const chosen = shown.chosen.id === selected
    ? shown.chosen
    : { flow: detailFromLists(selected, flows.flows, links.links), gone: false };
  const queued = links.links.flatMap((link) => link.queue);
  assignColours([...flows.flows, ...queued, ...(chosen.flow ? [chosen.flow] : [])].map(({ id }) => id));
  byId('only-path').disabled = selected === null || paused;
  showProblems(shown.check);
  showFigures(stats);
  showFlows(flows, selected, shown.filter);
  showQueues(links, selected, shown.onlyPath);
  showTopology(topology, stats, links.links, chosen.gone ? null : chosen.flow);
  showDetail(selected, chosen);
  showEnded(shown.ended, shown.filter);
  showEvents(shown.events);
}

function showStatus(status, problem = '') {
  byId('status').dataset.status = status.toLowerCase();
  setText(byId('status'), status);
  setText(byId('problem'), problem);
  byId('notice').hidden = problem === '';
  byId('login').hidden = status !== 'Logged out';
  document.body.classList.toggle('stale', problem !== '');
}

const since = () => (shown ? ` What is shown is from ${clock(shown.at)}.` : '');

function expectAnswer() {
  watchdog ??= setTimeout(
    () => showStatus('Disconnected', `No update: the controller does not answer.${since()} Still waiting.`),
    OVERDUE_MILLIS);
}

function expectNothing() {
  clearTimeout(watchdog);
  watchdog = null;
}

// Only the latest call shows its answer and goes on polling. While the page is paused, none does.
async function refresh() {
  if (paused) {
    return;
  }
  clearTimeout(timer);
  expectAnswer();
  const poll = ++polls;
  const outcome = await ask(poll).catch((failure) => ({ failure }));
  if (poll !== polls) {
    return;
  }
  expectNothing();
  const { failure } = outcome;
  if (failure?.status === 401 || failure?.status === 403) {
    showStatus('Logged out', `The controller no longer accepts your login.${since()}`);
    return;
  }
  if (!document.hidden) {
    const gapMillis = POLL_MILLIS * (1 + (outcome.stats?.flows ?? 0) / FLOWS_PER_EXTRA_SECOND);
    timer = setTimeout(refresh, Math.min(MOST_POLL_MILLIS, gapMillis));
    expectAnswer();
  }
  if (failure) {
    showStatus('Disconnected', `No update: ${failure.message}.${since()} Trying again.`);
  } else {
    shown = { ...outcome, at: new Date() };
    showStatus('Live');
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
  byId('filter').disabled = paused;
  draw();
  if (paused) {
    clearTimeout(timer);
    expectNothing();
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
setUpTerms();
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
document.addEventListener('visibilitychange', () => (document.hidden ? expectNothing() : refresh()));
window.addEventListener('resize', draw);
window.addEventListener('hashchange', () => select(location.hash.slice(1) || null));
refresh();
