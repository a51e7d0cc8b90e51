// The header's line and the row of key figures.

import { byId, describe, setText } from './dom.js';
import { NONE, count, counted, ratio, size, time } from './format.js';

export function showFigures(stats) {
  const { settings, states, deadlines, latency, counters, gauges } = stats;
  const order = settings.fast_path ? 'ranked by the switches' : 'ranked by the controller';
  setText(byId('controller'),
    `leader ${stats.leader} · policy ${settings.policy} · routing ${settings.routing} · ${order}`);
  const decided = deadlines.met + deadlines.missed;
  const threshold = gauges.size_threshold_bytes;
  describe(byId('figures'), [
    ['Flows', count(stats.flows), `${count(states.sending)} sending, ${count(states.waiting)} waiting`],
    ['Worst ratio', ratio(stats.worst_ratio), 'time taken ÷ time alone'],
    ['Deadlines met', decided ? `${(100 * deadlines.share_met).toFixed(1)}%` : NONE,
      decided ? `${count(deadlines.met)} of ${count(decided)}` : 'none has come due'],
    ['Control loop', time(latency.median_nanos),
      latency.count ? `median; p99 ${time(latency.p99_nanos)}` : 'no rule yet'],
    ['Rules', count(stats.rules),
      `${counted(counters.rule_changes, 'change')}, ${count(counters.switch_errors)} refused`],
    ['Reports', count(counters.reports),
      threshold ? `shedding flows under ${size(threshold)}`
        : `${count(counters.shed_reports)} shed, ${count(gauges.backlog_packets)} queued`],
  ]);
}
