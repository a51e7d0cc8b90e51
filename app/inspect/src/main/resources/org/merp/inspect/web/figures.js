// The header's line and the row of key figures.

import { byId, describe, setText } from './dom.js';
import { NONE, count, counted, ratio, size, time, words } from './format.js';

const POLICIES = {
  merp: 'short flows first, none starved (merp)',
  pdq: 'earliest deadline first (pdq)',
  peq: 'most deadlines met (peq)',
};
const ROUTING = { memr: 'paths by least delay (memr)', ecmp: 'paths by hash (ecmp)' };

export function showFigures(stats) {
  const { settings, states, deadlines, latency, counters, gauges } = stats;
  const order = settings.fast_path ? 'switches set the order' : 'rules set the order';
  const shares = stats.shards.map(({ node, switches, flows }) =>
    `${node} (${count(switches.length)} of the switches, ${counted(flows, 'flow')})`);
  const silent = (stats.unanswered ?? []).map((node) => `${node} (does not answer)`);
  const nodes = shares.length + silent.length > 1 ? [...shares, ...silent].join(', ') : stats.leader;
  setText(byId('controller'),
    `Scheduled by ${nodes} · ${POLICIES[settings.policy]} · ${ROUTING[settings.routing]} · ${order}`);
  const decided = deadlines.met + deadlines.missed;
  const threshold = gauges.size_threshold_bytes;
  const present = Object.entries(states).filter(([, flows]) => flows > 0);
  describe(byId('figures'), [
    ['Flows', count(present.reduce((sum, [, flows]) => sum + flows, 0)),
      present.map(([state, flows]) => `${count(flows)} ${words(state)}`).join(', ') || 'none is running'],
    ['Worst planned ratio', ratio(stats.worst_ratio), 'time to finish ÷ time alone'],
    ['Deadlines met', decided ? `${(100 * deadlines.share_met).toFixed(1)}%` : NONE,
      decided ? `${count(deadlines.met)} of ${count(decided)}` : 'none has come due'],
    ['From report to rule', time(latency.median_nanos),
      latency.count ? `median; 99% within ${time(latency.p99_nanos)}` : 'no rule yet'],
    ['Flows with a rule', count(stats.rules),
      `${counted(counters.rule_changes, 'change')}, ${count(counters.switch_errors)} refused`],
    ['Senders’ reports', count(counters.reports),
      threshold ? `overloaded: skips flows under ${size(threshold)}`
        : `${count(counters.shed_reports)} skipped, ${count(gauges.backlog_packets)} queued`],
  ]);
}
