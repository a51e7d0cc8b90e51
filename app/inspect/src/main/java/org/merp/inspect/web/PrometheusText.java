package org.merp.inspect.web;

import org.merp.inspect.answer.StatsAnswer;

/** The answer to {@code stats} in Prometheus's text format. */
final class PrometheusText {
    static final String CONTENT_TYPE = "text/plain; version=0.0.4; charset=utf-8";

    private final StringBuilder text = new StringBuilder();
    private String family;

    private PrometheusText() {}

    static String render(StatsAnswer stats) {
        PrometheusText metrics = new PrometheusText();
        metrics.network(stats);
        metrics.flows(stats);
        metrics.history(stats);
        metrics.loop(stats);
        return metrics.text.toString();
    }

    private void network(StatsAnswer stats) {
        StatsAnswer.SettingValues settings = stats.settings;
        family("info", "gauge", "The node that leads, and how flows are scheduled.")
                .sample(
                        "{" + label("leader", stats.leader) + ","
                                + label("policy", settings.policy) + ","
                                + label("routing", settings.routing) + "}",
                        "1");
        family("shard_switches", "gauge", "Switches that each node drives.");
        stats.shards.forEach(shard -> sample("{" + label("node", shard.node) + "}", value(shard.switches.size())));
        family("shard_flows", "gauge", "Flows that each node schedules.");
        stats.shards.forEach(shard -> sample("{" + label("node", shard.node) + "}", value(shard.flows)));
        family("switches", "gauge", "Switches that have their routes.").sample("", value(stats.switches));
        family("links", "gauge", "Cables between switches.").sample("", value(stats.links));
        family("hosts", "gauge", "Known hosts.").sample("", value(stats.hosts));
    }

    private void flows(StatsAnswer stats) {
        family("flows", "gauge", "Flows that have not ended, by what they were seen to do.");
        stats.states.forEach((name, count) -> sample("{" + label("state", name) + "}", value(count)));
        family("rules", "gauge", "Flows that have a rule.").sample("", value(stats.rules));
        family("worst_expansion_ratio", "gauge", "The highest ratio that a flow is on course for.")
                .sample("", value(stats.worstRatio));
        StatsAnswer.DeadlineCounts deadlines = stats.deadlines;
        family("deadlines_total", "counter", "Flows with a deadline whose outcome is known.")
                .sample("{outcome=\"met\"}", value(deadlines.met))
                .sample("{outcome=\"missed\"}", value(deadlines.missed));
        family("deadlines_met_ratio", "gauge", "The share of those that met it.")
                .sample("", value(deadlines.shareMet));
    }

    private void history(StatsAnswer stats) {
        family("ended_flows_total", "counter", "Flows that have ended.");
        stats.outcomes.forEach((name, count) -> sample("{" + label("outcome", name) + "}", value(count)));
        family("expansion_ratio", "histogram", "Delivered flows' completion times, over the times they need alone.");
        stats.ratios.buckets.forEach((bound, count) -> sample("_bucket{" + label("le", bound) + "}", value(count)));
        sample("_sum", value(stats.ratios.sum)).sample("_count", value(stats.ratios.count));
    }

    private void loop(StatsAnswer stats) {
        StatsAnswer.LoopLatency latency = stats.latency;
        family("control_loop_seconds", "summary", "From a flow's report to its rules.")
                .sample("{quantile=\"0.5\"}", seconds(latency.medianNanos))
                .sample("{quantile=\"0.99\"}", seconds(latency.p99Nanos))
                .sample("_sum", seconds(latency.sumNanos))
                .sample("_count", value(latency.count));
        stats.counters.forEach(
                (name, count) -> family(name + "_total", "counter", help(name)).sample("", value(count)));
        stats.gauges.forEach((name, count) -> family(name, "gauge", help(name)).sample("", value(count)));
    }

    private PrometheusText family(String name, String type, String help) {
        family = "merp_" + name;
        text.append("# HELP " + family + " " + help + "\n# TYPE " + family + " " + type + "\n");
        return this;
    }

    private PrometheusText sample(String suffix, String value) {
        text.append(family + suffix + " " + value + "\n");
        return this;
    }

    private static String help(String name) {
        return "The controller's " + name.replace('_', ' ') + ".";
    }

    private static String label(String name, String value) {
        return name + "=\"" + value.replace("\\", "\\\\").replace("\"", "\\\"").replace("\n", "\\n") + "\"";
    }

    private static String value(Number number) {
        return number != null ? number.toString() : "NaN";
    }

    private static String seconds(Long nanos) {
        return Double.toString(nanos != null ? nanos / 1e9 : Double.NaN);
    }
}
