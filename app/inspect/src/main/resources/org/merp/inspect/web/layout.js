// Places a fabric in tiers: hosts lowest, and each switch as high as it is far from the nearest host.

import { naturally } from './format.js';

function tiersOf(nodes) {
  const byNode = new Map(nodes.map((node) => [node.node, node]));
  const placed = new Set();
  const tiers = [];
  while (placed.size < nodes.length) {
    const rest = nodes.filter((node) => !placed.has(node));
    const hosts = rest.filter((node) => node.host);
    // With no host to start from, the switches with the fewest links are taken for the edge.
    const fewest = Math.min(...rest.map((node) => node.links.length));
    let tier = hosts.length ? hosts : rest.filter((node) => node.links.length === fewest);
    for (let height = hosts.length || !nodes.some((node) => node.host) ? 0 : 1; tier.length; height++) {
      tier.forEach((node) => placed.add(node));
      tiers[height] = [...(tiers[height] ?? []), ...tier];
      const next = new Set(tier.flatMap((node) => node.links.map((link) => byNode.get(link.to_node))));
      tier = [...next].filter((node) => node && !placed.has(node));
    }
  }
  return tiers;
}

// Gives each node's x and y, from 0 to 1, and how many nodes share its tier. Nodes may state an order.
export function layOut(nodes) {
  const tiers = tiersOf(nodes);
  const places = new Map();
  // A node sits over or under its neighbours in the tier placed before it, which uncrosses a tree's links.
  const pull = (node) => {
    const xs = node.links.map((link) => places.get(link.to_node)?.x).filter((x) => x !== undefined);
    return xs.length ? Math.round((1e6 * xs.reduce((a, b) => a + b)) / xs.length) : 0;
  };
  const edgeFirst = tiers.length > 1 ? [1, 0, ...[...tiers.keys()].slice(2)] : [...tiers.keys()];
  for (const height of edgeFirst) {
    const tier = tiers[height].toSorted((a, b) => pull(a) - pull(b) || a.order - b.order || naturally(a.name, b.name));
    const y = tiers.length > 1 ? 1 - height / (tiers.length - 1) : 0.5;
    tier.forEach((node, i) => places.set(node.node, { x: (i + 0.5) / tier.length, y, peers: tier.length }));
  }
  return places;
}
