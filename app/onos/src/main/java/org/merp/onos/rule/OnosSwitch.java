package org.merp.onos.rule;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.stream.Collectors;
import org.merp.control.device.CopyRateMeter;
import org.merp.control.device.Switch;
import org.merp.control.device.SwitchEvents;
import org.merp.control.device.SwitchPort;
import org.merp.dataplane.entry.HostEntry;
import org.merp.dataplane.entry.SwitchEntry;
import org.merp.dataplane.p4.FastPathSetup;
import org.merp.dataplane.p4.FastPathTuning;
import org.merp.onos.link.SwitchEchoes;
import org.merp.onos.platform.AppDevices;
import org.merp.onos.platform.DeviceAbilities;
import org.merp.onos.platform.OnosServices;
import org.onosproject.core.ApplicationId;
import org.onosproject.net.DeviceId;
import org.onosproject.net.PortNumber;
import org.onosproject.net.flow.FlowRule;

/**
 * A device, as this node's control loop drives it through ONOS, or is ready to. Use it on the loop's thread, unless a
 * method says.
 */
public final class OnosSwitch implements Switch {
    /** What a packet or a write may take in ONOS before that counts as being behind. */
    private static final long USUAL_NANOS = 200_000_000;

    private static final long LEAST_THRESHOLD_BYTES = 1 << 13;

    /** Bounds the time that the threshold takes to sink. */
    private static final long MOST_SINKING_BYTES = 1L << 26;

    private enum Standing {
        FIXED,
        TUNED
    }

    private final OnosServices onos;
    private final DeviceId device;
    private final DeviceAbilities abilities;
    private final DeviceRuleState rules;
    private final RuleTranslator translator;
    private final RuleWriter writer;
    private final SwitchEchoes echoes;
    private final PacketLagMeter lag;
    private final CopyRateMeter copies = new CopyRateMeter(FastPathSetup.REPORTS_PER_SECOND, System.nanoTime());
    private final Map<Object, RuleBatch> changes = new HashMap<>();
    private final List<CompletableFuture<Void>> confirmations = new ArrayList<>();
    private final Map<Object, Integer> hostPorts = new HashMap<>();
    private FastPathSetup setup;
    private Map<Integer, Long> rateBpsByPort = Map.of();
    private FastPathTuning tuning;
    private List<Object> tunedFor = List.of();
    private long peakThresholdBytes;
    private boolean takesOver;
    private boolean flushed;

    /**
     * @param threads where writes may block
     * @param startNanos before when nothing is written, by {@link System#nanoTime}
     */
    public OnosSwitch(
            OnosServices onos,
            ApplicationId app,
            DeviceId device,
            DeviceAbilities abilities,
            SwitchEchoes echoes,
            Executor threads,
            long startNanos,
            SwitchEvents events) {
        this.onos = onos;
        this.device = device;
        this.abilities = abilities;
        this.echoes = echoes;
        translator = RuleTranslator.of(abilities, app, device);
        rules = new DeviceRuleState(onos, app, device);
        writer = new RuleWriter(rules, threads, startNanos, reason -> events.refused(this, reason));
        lag = new PacketLagMeter(() -> echoes.send(device));
    }

    /** Sets what the standing rules depend on. Call it before the loop hears of the switch, and on each change. */
    public void configure(FastPathSetup latest, List<SwitchPort> ports) {
        rateBpsByPort = ports.stream().collect(Collectors.toMap(SwitchPort::number, SwitchPort::rateBps));
        if (!latest.equals(setup)) {
            setup = latest;
            changes.put(Standing.FIXED, translator.fixed(setup));
        }
    }

    /** Writes the latest tuning, and starts retries and audits. Call it a few times a second. */
    public void tick() {
        if (flushed) {
            retune();
            flush();
        }
    }

    /** Notes a packet from the switch. Any thread may call. */
    public void countPacket() {
        lag.count();
        copies.count();
    }

    /** Compares the device's rules with ONOS's stores after the next tick. Any thread may call. */
    public void audit() {
        writer.auditSoon();
    }

    public DeviceAbilities abilities() {
        return abilities;
    }

    /** Other apps' rules that take packets from the app's, as of the last audit. Any thread may call. */
    public List<FlowRule> shadowingRules() {
        return rules.otherApps().stream()
                .filter(rule -> ShadowingRules.shadows(rule, abilities.kind))
                .collect(Collectors.toList());
    }

    @Override
    public long id() {
        return AppDevices.number(device);
    }

    @Override
    public String name() {
        return device.toString();
    }

    @Override
    public boolean hasFastPath() {
        return abilities.kind.hasFastPath();
    }

    @Override
    public boolean reportsPortStatus() {
        return abilities.kind.reportsPortStatus();
    }

    @Override
    public long lagNanos() {
        if (hasFastPath() && copies.isFull(System.nanoTime())) {
            return CopyRateMeter.LAG_NANOS;
        }
        return Math.max(0, Math.max(lag.nanos(), writer.writingNanos()) - USUAL_NANOS);
    }

    /** Under load the threshold changes fifty times a second, too often for ONOS. So it waits for a tick. */
    @Override
    public void tune(FastPathTuning latest) {
        tuning = latest;
        peakThresholdBytes = Math.max(peakThresholdBytes, latest.reportThresholdBytes());
    }

    /** The writer is told with the next batch, so that its audit has all that the loop wants by then. */
    @Override
    public void setDriven(boolean latest) {
        takesOver = latest;
        if (!latest) {
            writer.handOver();
        }
    }

    @Override
    public void insert(SwitchEntry entry) {
        if (entry instanceof HostEntry) {
            hostPorts.put(entry.key(), ((HostEntry) entry).port());
        }
        changes.put(entry.key(), translator.of(entry));
    }

    /** A renewal writes only the rule that has a lease, which is an OpenFlow flow's queue. */
    @Override
    public void modify(SwitchEntry entry) {
        insert(entry);
    }

    @Override
    public void delete(SwitchEntry entry) {
        hostPorts.remove(entry.key());
        translator.release(entry);
        changes.put(entry.key(), new RuleBatch());
    }

    @Override
    public void emit(int port, byte[] frame) {
        onos.emit(device, PortNumber.portNumber(port), frame);
    }

    @Override
    public CompletableFuture<Boolean> echo(boolean highestQueue) {
        return highestQueue ? echoes.sendThroughHighestQueue(device) : echoes.send(device);
    }

    @Override
    public void flush() {
        if (!flushed) {
            flushed = true;
            retune();
        }
        writer.submit(changes, confirmations, takesOver);
        takesOver = false;
        changes.clear();
        confirmations.clear();
    }

    @Override
    public CompletableFuture<Void> confirm() {
        CompletableFuture<Void> confirmation = new CompletableFuture<>();
        confirmations.add(confirmation);
        flush();
        return confirmation;
    }

    /** Any thread may call. */
    @Override
    public void close() {
        writer.close();
    }

    /** Only a switch with hosts reports flows. Its threshold moves in coarse steps, and sinks by a quarter a tick. */
    private void retune() {
        long bytes = hostPorts.isEmpty() || peakThresholdBytes < LEAST_THRESHOLD_BYTES
                ? 0
                : Long.highestOneBit(Math.min(peakThresholdBytes, Long.MAX_VALUE / 2)) * 2;
        peakThresholdBytes =
                Math.max(tuning.reportThresholdBytes(), Math.min(peakThresholdBytes, MOST_SINKING_BYTES) / 4 * 3);
        // This one is rounded down, so that it silences no flow that has a row.
        long finThresholdBytes = Math.min(bytes, Long.highestOneBit(tuning.finThresholdBytes()));
        FastPathTuning stepped = tuning.withThresholds(bytes, finThresholdBytes);
        // An OpenFlow switch's spare meters also change with time.
        List<Object> inputs = List.of(setup, rateBpsByPort, stepped);
        if (!hasFastPath() || !inputs.equals(tunedFor)) {
            tunedFor = inputs;
            changes.put(Standing.TUNED, translator.tuned(setup, rateBpsByPort, stepped));
        }
    }
}
