// The drawn network: busy links are heavier, and the selected flow's path has the flow's colour.

import { isBlocked } from './detail.js';
import { byId, setText, shape } from './dom.js';
import { counted, paint } from './format.js';
import { layOut } from './layout.js';

const WIDTH = 560;
const HEIGHT = 270;
const TOP = 18;
const BOTTOM = 30;
const CHARACTER = 6.4;

const svg = byId('topology');
const cableKey = (a, b) => [a, b].sort().join('\n');
let drawn = '';
let places = new Map();
let cables = new Map();
let marks = new Map();
let route;

function point(node) {
  const { x, y } = places.get(node);
  return { x: x * WIDTH, y: TOP + y * (HEIGHT - TOP - BOTTOM) };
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
  const room = WIDTH / places.get(node.node).peers - 4;
  const crowded = room < 3 * CHARACTER;
  const name = fitted(node.name, node.host ? room : room - 10);
  const width = Math.max(30, name.length * CHARACTER + 12);
  const round = node.host || crowded;
  return shape('g', { class: `node${crowded ? ' crowded' : ''}`, transform: `translate(${x} ${y})` },
    shape('title', {}, node.name === node.node ? node.name : `${node.name} (${node.node})`),
    round ? shape('circle', { r: crowded ? 2 : 5 }) : shape('rect', { x: -width / 2, y: -10, width, height: 20, rx: 4 }),
    shape('text', { y: round ? 19 : 4 }, crowded ? node.name : name));
}

function draw(nodes) {
  places = layOut(nodes);
  cables = new Map();
  for (const { node, links } of nodes) {
    links.filter((link) => places.has(link.to_node))
      .forEach((link) => cables.set(cableKey(node, link.to_node), line(node, link.to_node, 'cable')));
  }
  marks = new Map(nodes.map((node) => [node.node, mark(node)]));
  route = shape('g');
  svg.setAttribute('viewBox', `0 0 ${WIDTH} ${HEIGHT}`);
  svg.replaceChildren(...cables.values(), route, ...marks.values());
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
  if (drawn !== JSON.stringify(nodes)) {
    drawn = JSON.stringify(nodes);
    draw(nodes);
  }
  const busy = new Set(links.map((link) => cableKey(link.from_node, link.to_node)));
  cables.forEach((cable, key) => cable.classList.toggle('busy', busy.has(key)));
  const hops = (flow?.hops ?? []).filter((hop) => places.has(hop.from_node) && places.has(hop.to_node));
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
    counted(stats.hosts, 'host')].join(', ');
  setText(byId('topology-count'), flow?.blocker ? `${census}; it waits at the dashed link` : census);
}
