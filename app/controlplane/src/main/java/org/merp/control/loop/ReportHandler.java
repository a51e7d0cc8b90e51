package org.merp.control.loop;

import com.google.common.net.InetAddresses;
import java.nio.ByteBuffer;
import java.time.Clock;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.LongSupplier;
import java.util.stream.Collectors;
import org.merp.control.packet.FrameCodec;
import org.merp.control.packet.ParsedFrame;
import org.merp.core.flow.FlowKey;
import org.merp.core.flow.FlowReport;
import org.merp.core.network.Network;
import org.merp.core.network.ShardMap;
import org.merp.core.scheduler.FlowRule;
import org.merp.core.scheduler.FlowStatus;
import org.merp.core.scheduler.RuleChange;
import org.merp.core.scheduler.Scheduler;
import org.merp.core.scheduler.SchedulerSettings;
import org.merp.dataplane.entry.EntryPlanner;
import org.merp.dataplane.entry.PlacedEntry;
import org.merp.inspect.InspectedState;
import org.merp.inspect.LatencySummary;
import org.merp.inspect.observed.Observations;
import org.merp.transport.wire.Header;
import org.merp.transport.wire.HeaderCodec;
import org.merp.transport.wire.PacketType;

/** Joins {@link FlowControl} to real switches: frames become its reports, and its decisions entries and frames. */
final class ReportHandler implements FlowControl.Output<ReportHandler.Copy> {
    /** A reported frame, with what the controller knows of its hosts. */
    final class Copy implements FlowControl.Report {
        private final ParsedFrame.Report packet;
        private final AttachedHost sender;

        Copy(ParsedFrame.Report packet, AttachedHost sender) {
            this.packet = packet;
            this.sender = sender;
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
    private final Observations observed;
    private final LongSupplier clock;
    private ShardCluster cluster = ShardCluster.ALONE;
    private Takeover takeover;
    private boolean placementsStale;

    ReportHandler(
            HostTracker hosts,
            RuleInstaller rules,
            ControlCounters counters,
            SchedulerSettings settings,
            LongSupplier clock) {
        this.clock = clock;
        takeover = new Takeover(Set.of(), clock);
        this.hosts = hosts;
        this.rules = rules;
        this.counters = counters;
        control = new FlowControl<>(Network.builder().build(), settings, HeaderCodec.WIRE_BYTES, counters, this);
        observed = new Observations(control.scheduler(), Clock.systemUTC(), clock.getAsLong());
    }

    SchedulerSettings settings() {
        return scheduler().settings();
    }

    void setSettings(SchedulerSettings settings) {
        control.setSettings(settings);
    }

    /** Give it the network after this. */
    void setCluster(ShardCluster latest, long nowNanos) {
        ShardMap before = scheduler().shards();
        cluster = latest;
        control.setMembership(latest.members);
        Set<String> gained = network().switches().stream()
                .filter(name -> scheduler().shards().isOwn(name) && !before.isOwn(name))
                .collect(Collectors.toSet());
        if (!gained.isEmpty()) {
            observed.tookOver(nowNanos);
            takeover = new Takeover(gained, clock);
        }
    }

    void receive(int fromShard, byte[] message, long nowNanos) {
        byte[] body = Arrays.copyOfRange(message, 1, message.length);
        if (message[0] == ShardCluster.LETTER) {
            long[] letter = new long[body.length / Long.BYTES];
            ByteBuffer.wrap(body).asLongBuffer().get(letter);
            control.receive(fromShard, letter, nowNanos);
        } else if (message[0] == ShardCluster.PATH_ENTRIES) {
            rules.host(PathEntryMessage.read(body), nowNanos);
        }
    }

    @Override
    public void post(int shard, long[] letter) {
        ByteBuffer body = ByteBuffer.allocate(Long.BYTES * letter.length);
        body.asLongBuffer().put(letter);
        cluster.send(shard, ShardCluster.LETTER, body.array());
    }

    Scheduler scheduler() {
        return control.scheduler();
    }

    void describe(InspectedState state) {
        state.scheduler = scheduler();
        state.observed = observed;
        state.latency = latency;
        state.shardNames = cluster.names.isEmpty() ? List.of(state.self) : cluster.names;
    }

    void counted(String switchName, Map<Integer, Long> sentBytesByPort, long atNanos) {
        observed.counted(switchName, sentBytesByPort, atNanos);
    }

    Network network() {
        return scheduler().network();
    }

    long smallestKnownBytes() {
        return control.smallestKnownBytes();
    }

    void setNetwork(Network changed, boolean fastPath) {
        control.setNetwork(changed);
        rules.remote.setShards(cluster, scheduler().shards());
        observed.networkChanged(clock.getAsLong());
        placementsStale = true;
        setSettings(settings().withFastPath(fastPath));
    }

    List<NamedFlow> list(long nowNanos) {
        List<NamedFlow> flows = new ArrayList<>();
        for (FlowStatus flow : scheduler().flows()) {
            flows.add(new NamedFlow(observed.flows.name(flow.report().key()), nowNanos - flow.arrivalNanos(), flow));
        }
        return flows;
    }

    /** Takes a report from the flow's first switch. */
    void report(ParsedFrame.Report report, AttachedHost source, long arrivalNanos, long nowNanos) {
        if (control.report(new Copy(report, source), nowNanos)) {
            arrivedNanos.put(report.key(), arrivalNanos);
        }
        Header header = report.header();
        String destination =
                InetAddresses.fromInteger(report.key().destinationIp()).getHostAddress();
        FlowReport seen = header.toReport(report.key(), source.name(), destination, HeaderCodec.WIRE_BYTES);
        if (header.type == PacketType.FIN) {
            observed.flows.end(seen, header.has(Header.ABANDON), nowNanos);
        } else {
            observed.flows.report(seen, report.name(), nowNanos);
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
        observed.flows.tick(nowNanos);
    }

    @Override
    public void ruleChanged(RuleChange change, long nowNanos) {
        rules.place(change.key(), change.after().map(this::placements).orElse(List.of()), nowNanos);
        observed.flows.planned(change.key(), nowNanos);
        if (change.after().isPresent() && arrivedNanos.containsKey(change.key())) {
            time(change.after().get());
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
    private void time(FlowRule rule) {
        long fromNanos = arrivedNanos.get(rule.key());
        Takeover latest = takeover;
        rules.confirm(rule.key()).thenRun(() -> {
            latency.record(clock.getAsLong() - fromNanos);
            latest.ruled(rule.path().links().get(0).to());
        });
    }

    private List<PlacedEntry> placements(FlowRule rule) {
        return EntryPlanner.place(rule, network(), settings().fastPath());
    }
}
