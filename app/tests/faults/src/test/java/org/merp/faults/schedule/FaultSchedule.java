package org.merp.faults.schedule;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import org.merp.control.loop.ControlCounter;
import org.merp.core.flow.FlowKey;
import org.merp.core.scheduler.Policy;
import org.merp.core.scheduler.SchedulerSettings;
import org.merp.dataplane.entry.SwitchEntry;

/** One seed's network, flows and faults, and the checks on what comes of them. */
final class FaultSchedule {
    private static final long MILLI = 1_000_000;
    private static final long SECOND = 1000 * MILLI;
    private static final List<String> TOPOLOGIES =
            List.of("star:4", "tree:2x2", "leafspine:2,2,2", "leafspine:2,2,2", "leafspine:3,2,2", "fattree:4");

    private final VirtualNetwork world;
    private final StringBuilder story = new StringBuilder();

    /** Its faults are over long before a sender's patience is, so they are no excuse for failing. */
    private final boolean brief;

    private long calmNanos;

    FaultSchedule(long seed) {
        // Neighbouring seeds would begin alike.
        Random random = new Random(new SplittableRandom(seed).nextLong());
        String topology = TOPOLOGIES.get(random.nextInt(TOPOLOGIES.size()));
        Policy policy = random.nextBoolean() ? Policy.MERP : Policy.values()[random.nextInt(Policy.values().length)];
        int shards = random.nextBoolean() ? 1 : random.nextInt(2, 5);
        world = new VirtualNetwork(
                topology, random.nextBoolean(), SchedulerSettings.defaults().withPolicy(policy), shards, random);
        brief = random.nextBoolean();
        story.append("seed %d: %s, %d shards, %s, %s"
                .formatted(seed, topology, shards, world.fastPath ? "P4" : "OpenFlow", policy));
    }

    /** Throws an AssertionError if a check fails. Otherwise returns how often things happened. */
    Map<String, Long> run() {
        world.run(SECOND);
        List<VirtualTransfer> flows = new ArrayList<>();
        for (int count = world.random.nextInt(4, 13); flows.size() < count; ) {
            long sizeBytes =
                    world.random.nextInt(4) == 0 ? world.between(1, 30_000) - 1 : world.between(20_000, 600_000);
            long deadlineNanos = world.random.nextInt(4) == 0 ? world.between(20 * MILLI, 5 * SECOND) : 0;
            flows.add(startFlow(flows.size(), sizeBytes, deadlineNanos, world.random.nextLong(SECOND)));
        }
        for (int faults = world.random.nextInt(1, 13); faults > 0; faults--) {
            plan(world.anyOf(List.of(Fault.values())));
        }
        world.run(calmNanos + Fault.LATEST_FRAME_NANOS - world.clock.nowNanos());
        awaitEnd(flows);
        flows.forEach(this::checkOutcome);

        // A flow whose FIN was lost has to expire, and a deletion that was refused waits for the entry's lease.
        long leaseNanos = world.fastPath ? 0 : SwitchEntry.LEASE_SECONDS * SECOND;
        // In a cluster, so does a path entry whose removal was lost. What a second driver wrote waits for an audit.
        long clusterNanos = world.cluster.isSharded() ? ControlChannel.AUDIT_NANOS : 0;
        checkNothingIsLeftAfter(world.scheduling.idleNanos() + Math.max(leaseNanos, clusterNanos) + 200 * MILLI);
        if (!world.notes.containsKey("frames corrupted")) {
            assertThat(demotions()).as("honest flows demoted").isZero();
        }
        checkHealed();
        return world.notes;
    }

    @Override
    public String toString() {
        return story.toString();
    }

    private void plan(Fault fault) {
        long delayNanos = world.random.nextLong(1200 * MILLI);
        long lengthNanos = brief ? world.between(30 * MILLI, 2 * SECOND) : world.between(100 * MILLI, 20 * SECOND);
        world.clock.after(delayNanos, () -> world.clock.after(lengthNanos, fault.start(world)::run));
        calmNanos = Math.max(calmNanos, world.clock.nowNanos() + delayNanos + lengthNanos);
        world.note(fault.name());
        story.append("; %s at %d ms for %d ms".formatted(fault, delayNanos / MILLI, lengthNanos / MILLI));
    }

    private VirtualTransfer startFlow(int number, long sizeBytes, long deadlineNanos, long delayNanos) {
        VirtualHost from = world.anyOf(world.hosts);
        // Half the flows meet at one host, so that there is something to schedule.
        List<VirtualHost> others =
                world.hosts.stream().filter(host -> host != from).toList();
        VirtualHost to = world.random.nextBoolean() ? others.get(0) : world.anyOf(others);
        byte[] content = new byte[(int) sizeBytes];
        new SplittableRandom(world.random.nextLong()).nextBytes(content);
        VirtualTransfer flow =
                new VirtualTransfer(new FlowKey(from.ip, to.ip, 40_000 + number, 7000), content, deadlineNanos);
        world.clock.after(delayNanos, () -> from.start(flow));
        return flow;
    }

    private void awaitEnd(List<VirtualTransfer> flows) {
        for (int steps = 0; steps < 6000 && !flows.stream().allMatch(VirtualTransfer::hasEnded); steps++) {
            world.run(10 * MILLI);
        }
        assertThat(flows)
                .as("a minute after the last fault, every flow has ended")
                .allMatch(VirtualTransfer::hasEnded);
    }

    private void checkOutcome(VirtualTransfer flow) {
        assertThat(flow.stored == null ? !flow.isConfirmed() : Arrays.equals(flow.stored, flow.content))
                .as("%s is stored intact, or neither stored nor confirmed", flow)
                .isTrue();
        if (flow.isConfirmed()) {
            world.note("flows delivered");
        } else if (flow.senderVanished) {
            world.note("flows whose sender vanished");
        } else if (flow.sender.isGivenUp()) {
            assertThat(flow.deadlineNanos).as("the deadline of %s", flow).isPositive();
            world.note("flows given up for their deadline");
        } else {
            assertThat(flow.receiverVanished || !brief)
                    .as("%s had a reason to fail", flow)
                    .isTrue();
            world.note("flows failed with an error");
        }
    }

    private void checkNothingIsLeftAfter(long nanos) {
        world.run(nanos);
        assertThat(flowEntries()).as("entries that outlive their flows").isEmpty();
        assertThat(world.cluster.planes())
                .as("rows that outlive their flows")
                .hasSameSizeAs(world.cluster.nodes)
                .allMatch(plane -> plane.flows().isEmpty());
    }

    /** New flows, on ports that were used before, are scheduled and delivered as if nothing had happened. */
    private void checkHealed() {
        long demotions = demotions();
        List<VirtualTransfer> flows = List.of(startFlow(0, 150_000, 0, 0), startFlow(1, 150_000, 0, 0));
        world.run(100 * MILLI);
        assertThat(flowEntries())
                .as("the entries of new flows")
                .extracting("flow")
                .contains(flows.get(0).key, flows.get(1).key);
        awaitEnd(flows);
        assertThat(flows).as("flows after the faults").allMatch(VirtualTransfer::isConfirmed);
        flows.forEach(this::checkOutcome);
        checkNothingIsLeftAfter(100 * MILLI);
        assertThat(demotions()).as("honest flows demoted on a sound network").isEqualTo(demotions);
        world.notes.put(
                world.notes.containsKey("frames corrupted")
                        ? "flows demoted amid corruption"
                        : "flows demoted otherwise",
                demotions);
    }

    private List<SwitchEntry> flowEntries() {
        return world.switches.values().stream()
                .flatMap(device -> device.table.flowEntries().stream())
                .toList();
    }

    private long demotions() {
        return world.cluster.planes().stream()
                .mapToLong(plane -> plane.count(ControlCounter.DEMOTED_FLOWS))
                .sum();
    }
}
