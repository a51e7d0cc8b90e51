// The drawn network: busy links are heavier, failed ones are crossed out, and the selected flow's path has the flow's colour.

import { isBlocked } from './detail.js';
import { byId, setText, shape } from './dom.js';
import { counted, paint } from './format.js';
import { layOut } from './layout.js';

const HEIGHT = 220;
const CROSS = 5;
const TOP = 18;
const BOTTOM = 30;
const CHARACTER = 6.4;

const svg = byId('topology');
const cableKey = (a, b) => [a, b].sort().join('\n');
let width = 0;
let drawn = '';
let placedCables = new Set();
let places = new Map();
let cables = new Map();
let marks = new Map();
let route;

function point(node) {
  const { x, y } = places.get(node);
  return { x: x * width, y: TOP + y * (HEIGHT - TOP - BOTTOM) };
}

function line(from, to, className) {
  const [a, b] = [point(from), point(to)];
  return shape('line', { x1: a.x, y1: a.y, x2: b.x, y2: b.y, class: className });
}

// Addresses and device ids differ at their ends, so that is what a short label keeps.
function fitted(name, room) {
  const most = Math.floor(room / CHARACTER);
  if (name.length <= most) {
    return name;
  }
  return /\.\d+$/.exec(name)?.[0] ?? `…${name.slice(-Math.max(2, most - 1))}`;
}

function mark(node) {
  const { x, y } = point(node.node);
  const room = width / places.get(node.node).peers - 4;
  const crowded = room < 3 * CHARACTER;
  const name = fitted(node.name, node.host ? room : room - 6);
  const box = Math.max(Math.min(30, room), name.length * CHARACTER + 8);
  const round = node.host || crowded;
  const style = `node${crowded ? ' crowded' : ''}${node.cutOff ? ' cut-off' : ''}`;
  return shape('g', { class: style, transform: `translate(${x} ${y})` },
    shape('title', {}, node.name === node.node ? node.name : `${node.name} (${node.node})`),
    round ? shape('circle', { r: crowded ? 2 : 5 }) : shape('rect', { x: -box / 2, y: -10, width: box, height: 20, rx: 4 }),
    shape('text', { y: round ? 19 : 4 }, crowded ? node.name : name));
}

function cross(link) {
  const [a, b] = [point(link.from_node), point(link.to_node)];
  // Off the middle, where the cables of a fabric cross each other.
  const [x, y] = [0.6 * a.x + 0.4 * b.x, 0.6 * a.y + 0.4 * b.y];
  return shape('g', { class: 'failed' },
    shape('title', {}, `The link between ${link.from} and ${link.to} is down`),
    line(link.from_node, link.to_node, ''),
    shape('path', { d: `M${x - CROSS} ${y - CROSS}l${2 * CROSS} ${2 * CROSS}m0 ${-2 * CROSS}l${-2 * CROSS} ${2 * CROSS}` }));
}

// The network as it is when nothing is down: with the failed links, and the hosts that they have cut off.
function mended(nodes, failed) {
  const all = new Map(nodes.map((node) => [node.node, { ...node, links: [...node.links] }]));
  for (const link of failed) {
    if (link.from_host) {
      all.set(link.from_node, { node: link.from_node, name: link.from, host: true, links: [], cutOff: true });
    }
    all.get(link.from_node)?.links.push({ to_node: link.to_node });
    all.get(link.to_node)?.links.push({ to_node: link.from_node });
  }
  return [...all.values()];
}

// Nodes move only to make room for a node or a cable that is new. What fails or goes leaves the rest where it is.
function place(nodes) {
  const keys = nodes.flatMap(({ node, links }) => links.map((link) => cableKey(node, link.to_node)));
  if (nodes.some(({ node }) => !places.has(node)) || keys.some((key) => !placedCables.has(key))) {
    places = layOut(nodes);
    placedCables = new Set(keys);
  }
}

function draw(working, failed) {
  const nodes = mended(working, failed);
  const present = new Set(nodes.map(({ node }) => node));
  place(nodes);
  cables = new Map();
  for (const { node, links } of working) {
    links.filter((link) => present.has(link.to_node))
      .forEach((link) => cables.set(cableKey(node, link.to_node), line(node, link.to_node, 'cable')));
  }
  const crosses = failed.filter((link) => present.has(link.from_node) && present.has(link.to_node)).map(cross);
  marks = new Map(nodes.map((node) => [node.node, mark(node)]));
  route = shape('g');
  svg.setAttribute('viewBox', `0 0 ${width} ${HEIGHT}`);
  svg.replaceChildren(...cables.values(), route, ...crosses, ...marks.values());
}

// For a network too large to draw whole: the path's own nodes.
function nodesOf(hops) {
  const ends = hops.flatMap((hop, i) => [
    ...(i === 0 ? [[hop.from_node, hop.from]] : []),
    [hop.to_node, hop.to],
  ]);
  return ends.map(([node, name], i) => ({
    node,
    name,
    order: i,
    host: i === 0 || i === ends.length - 1,
    links: [ends[i - 1], ends[i + 1]].filter(Boolean).map(([next]) => ({ to_node: next })),
  }));
}

export function showTopology(topology, stats, links, flow) {
  const whole = topology.nodes.length === topology.total;
  const nodes = whole ? topology.nodes : nodesOf(flow?.hops ?? []);
  const failed = topology.failed_links.map(({ ago_nanos: _, ...link }) => link);
  width = svg.parentElement.clientWidth;
  const picture = JSON.stringify([width, nodes, failed]);
  if (drawn !== picture) {
    drawn = picture;
    places = whole ? places : new Map();
    draw(nodes, whole ? failed : []);
  }
  const busy = new Set(links.map((link) => cableKey(link.from_node, link.to_node)));
  cables.forEach((cable, key) => cable.classList.toggle('busy', busy.has(key)));
  const hops = (flow?.hops ?? []).filter((hop) => marks.has(hop.from_node) && marks.has(hop.to_node));
  route.replaceChildren(...hops.map((hop) =>
    line(hop.from_node, hop.to_node, isBlocked(flow, hop) ? 'hop blocked' : 'hop')));
  const onPath = new Set(hops.flatMap((hop) => [hop.from_node, hop.to_node]));
  marks.forEach((node, key) => node.classList.toggle('on-path', onPath.has(key)));
  paint(svg, flow?.id);
  svg.toggleAttribute('hidden', nodes.length === 0);
  byId('topology-empty').hidden = nodes.length > 0;
  setText(byId('topology-empty'), whole
    ? 'No switch is connected yet.'
    : 'The network is too large to draw whole. Select a flow to see its path.');
  const census = [counted(stats.switches, 'switch', 'switches'), counted(stats.links, 'link'),
    counted(stats.hosts, 'host'), ...(failed.length ? [`${counted(failed.length, 'link')} down (✕)`] : [])].join(', ');
  setText(byId('topology-count'), flow?.blocker ? `${census}; it waits at the dashed link` : census);
}
