package org.merp.control.loop;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.LongSupplier;
import org.merp.control.packet.FrameCodec;
import org.merp.control.packet.ParsedFrame;
import org.merp.core.flow.FlowKey;
import org.merp.core.network.Network;
import org.merp.core.scheduler.FlowRule;
import org.merp.core.scheduler.FlowStatus;
import org.merp.core.scheduler.RuleChange;
import org.merp.core.scheduler.Scheduler;
import org.merp.core.scheduler.SchedulerSettings;
import org.merp.dataplane.entry.EntryPlanner;
import org.merp.dataplane.entry.PlacedEntry;
import org.merp.inspect.InspectedState;
import org.merp.inspect.LatencySummary;
import org.merp.transport.wire.Header;
import org.merp.transport.wire.HeaderCodec;

/** Joins {@link FlowControl} to real switches: frames become its reports, and its decisions entries and frames. */
final class ReportHandler implements FlowControl.Output<ReportHandler.Copy> {
    /** A reported frame, with what the controller knows of its hosts. */
    final class Copy implements FlowControl.Report {
        private final ParsedFrame.Report packet;
        private final AttachedHost sender;
        private final String name;

        Copy(ParsedFrame.Report packet, AttachedHost sender, String name) {
            this.packet = packet;
            this.sender = sender;
            this.name = name;
        }

        @Override
        public FlowKey key() {
            return packet.key();
        }

        @Override
        public Header header() {
            return packet.header();
        }

        @Override
        public String source() {
            return sender.name();
        }

        @Override
        public Optional<String> destination() {
            return hosts.find(key().destinationIp()).map(AttachedHost::name);
        }

        @Override
        public Object edgePort() {
            return hosts.portOf(sender);
        }
    }

    private final HostTracker hosts;
    private final RuleInstaller rules;
    private final ControlCounters counters;
    private final FlowControl<Copy> control;
    private final Map<FlowKey, Long> arrivedNanos = new HashMap<>();
    private final LatencySummary latency = new LatencySummary();
    private final LongSupplier clock;
    private boolean placementsStale;

    ReportHandler(
            HostTracker hosts,
            RuleInstaller rules,
            ControlCounters counters,
            SchedulerSettings settings,
            LongSupplier clock) {
        this.clock = clock;
        this.hosts = hosts;
        this.rules = rules;
        this.counters = counters;
        control = new FlowControl<>(Network.builder().build(), settings, HeaderCodec.WIRE_BYTES, counters, this);
    }

    SchedulerSettings settings() {
        return scheduler().settings();
    }

    void setSettings(SchedulerSettings settings) {
        control.setSettings(settings);
    }

    Scheduler scheduler() {
        return control.scheduler();
    }

    void describe(InspectedState state) {
        state.scheduler = scheduler();
        state.flowNames = this::name;
        state.latency = latency;
    }

    void counted(String switchName, Map<Integer, Long> sentBytesByPort, long atNanos) {}

    /** Empty if its SYN was not seen. */
    String name(FlowKey key) {
        return control.latest(key).map(known -> known.name).orElse("");
    }

    Network network() {
        return scheduler().network();
    }

    long smallestKnownBytes() {
        return control.smallestKnownBytes();
    }

    void setNetwork(Network changed, boolean fastPath) {
        control.setNetwork(changed);
        placementsStale = true;
        setSettings(settings().withFastPath(fastPath));
    }

    List<NamedFlow> list(long nowNanos) {
        List<NamedFlow> flows = new ArrayList<>();
        for (FlowStatus flow : scheduler().flows()) {
            flows.add(new NamedFlow(name(flow.report().key()), nowNanos - flow.arrivalNanos(), flow));
        }
        return flows;
    }

    /** Takes a report from the flow's first switch. */
    void report(ParsedFrame.Report report, AttachedHost source, long arrivalNanos, long nowNanos) {
        String name = control.latest(report.key())
                .filter(known -> report.name().isEmpty() && known.header().transferId == report.header().transferId)
                .map(known -> known.name)
                .orElse(report.name());
        if (control.report(new Copy(report, source, name), nowNanos)) {
            arrivedNanos.put(report.key(), arrivalNanos);
        }
    }

    /** When {@link #replanIfDue} next has work. */
    long replanNanos() {
        return control.replanNanos();
    }

    void replanIfDue(long nowNanos) {
        if (control.replanIfDue(nowNanos)) {
            arrivedNanos.clear();
            if (placementsStale) {
                placementsStale = false;
                scheduler().rules().forEach(rule -> rules.place(rule.key(), placements(rule), nowNanos));
            }
        }
    }

    @Override
    public void ruleChanged(RuleChange change, long nowNanos) {
        rules.place(change.key(), change.after().map(this::placements).orElse(List.of()), nowNanos);
        if (change.after().isPresent() && arrivedNanos.containsKey(change.key())) {
            time(change.key());
        }
    }

    @Override
    public void advise(Copy report, Header advice) {
        hosts.find(report.key().destinationIp()).map(hosts::portOf).ifPresent(port -> {
            ParsedFrame.Report packet = report.packet;
            port.device.emit(
                    port.number,
                    FrameCodec.build(
                            packet.traffic().sourceMac(), packet.destinationMac(), packet.key(), advice, new byte[0]));
            counters.count(ControlCounter.ADVICE_PACKETS);
        });
    }

    /** Measures from a flow's first report until the rule that answers it is in force. */
    @SuppressWarnings("FutureReturnValueIgnored") // A confirmation cannot fail.
    private void time(FlowKey key) {
        long fromNanos = arrivedNanos.get(key);
        rules.confirm(key).thenRun(() -> latency.record(clock.getAsLong() - fromNanos));
    }

    private List<PlacedEntry> placements(FlowRule rule) {
        return EntryPlanner.place(rule, network(), settings().fastPath());
    }
}
