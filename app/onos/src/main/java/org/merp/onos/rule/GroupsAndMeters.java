package org.merp.onos.rule;

import com.google.common.collect.Streams;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.merp.onos.platform.OnosServices;
import org.onosproject.core.ApplicationId;
import org.onosproject.net.DeviceId;
import org.onosproject.net.group.Group;
import org.onosproject.net.group.GroupDescription;
import org.onosproject.net.meter.Band;
import org.onosproject.net.meter.Meter;
import org.onosproject.net.meter.MeterEntry;
import org.onosproject.net.meter.MeterKey;
import org.onosproject.net.meter.MeterState;

/** One device's groups and meters in ONOS. Its methods block. */
final class GroupsAndMeters {
    /** ONOS confirms neither until its next poll. A rule that still comes too early is refused, and written again. */
    private static final long LANDING_NANOS = 50_000_000;

    private final OnosServices onos;
    private final ApplicationId app;
    private final DeviceId device;

    /** When each group, by its key, and each meter, by its id, is taken to be in the device. */
    private final Map<Object, Long> landedNanos = new HashMap<>();

    GroupsAndMeters(OnosServices onos, ApplicationId app, DeviceId device) {
        this.onos = onos;
        this.app = app;
        this.device = device;
    }

    /** Adds those that are missing, and waits for those that flow rules are about to use. */
    void ensure(Collection<RuleBatch> all) throws InterruptedException {
        for (RuleBatch rules : all) {
            rules.groups.forEach(group -> landedNanos.computeIfAbsent(group.appCookie(), key -> add(group)));
            rules.meters.forEach(meter -> landedNanos.computeIfAbsent(meter.meterCellId(), id -> add(meter)));
        }
        for (RuleBatch rules : all) {
            if (!rules.flows.isEmpty()) {
                for (Object key : keys(rules)) {
                    TimeUnit.NANOSECONDS.sleep(landedNanos.get(key) - System.nanoTime());
                }
            }
        }
    }

    /** Forgets those that ONOS no longer has, so that they are added again. */
    void review() {
        Set<Object> stored = new HashSet<>();
        groups().forEach(group -> stored.add(group.appCookie()));
        meters().forEach(meter -> stored.add(meter.meterCellId()));
        landedNanos.keySet().retainAll(stored);
    }

    /** Removes all others. A switch deletes the rules that use one, so those must have been changed first. */
    @SuppressWarnings("FutureReturnValueIgnored") // It completes only after ONOS's next poll.
    void retain(Collection<RuleBatch> all) {
        Set<Object> wanted = all.stream().flatMap(rules -> keys(rules).stream()).collect(Collectors.toSet());
        landedNanos.keySet().retainAll(wanted);
        groups().filter(group -> !wanted.contains(group.appCookie()))
                .forEach(group -> onos.groups.removeGroup(device, group.appCookie(), app));
        meters().filter(meter -> !wanted.contains(meter.meterCellId()))
                .forEach(meter -> onos.meters.deleteMeter(in(MeterState.PENDING_REMOVE, meter)));
    }

    private long add(GroupDescription group) {
        Group stored = onos.groups.getGroup(device, group.appCookie());
        if (stored != null && stored.state() != Group.GroupState.PENDING_DELETE) {
            return System.nanoTime();
        }
        if (stored != null) {
            // Until its next poll ONOS would take the deleted group for this one.
            onos.groupStore.removeGroupEntry(stored);
        }
        onos.groups.addGroup(group);
        long landingNanos = System.nanoTime() + LANDING_NANOS;
        while (onos.groups.getGroup(device, group.appCookie()) == null) {
            if (System.nanoTime() - landingNanos > 0) {
                throw new DeviceNotReadyException("ONOS has not read its groups");
            }
            LockSupport.parkNanos(LANDING_NANOS / 10);
        }
        return System.nanoTime() + LANDING_NANOS;
    }

    @SuppressWarnings("FutureReturnValueIgnored") // It completes only after ONOS's next poll.
    private long add(Meter meter) {
        Meter stored = onos.meters.getMeter(MeterKey.key(device, meter.meterCellId()));
        if (stored != null
                && stored.state() != MeterState.PENDING_REMOVE
                && rates(stored).equals(rates(meter))) {
            return System.nanoTime();
        }
        try {
            onos.meters.addOrUpdateMeter(in(MeterState.PENDING_ADD, meter));
        } catch (IllegalArgumentException unknownIndex) {
            throw new DeviceNotReadyException("ONOS does not know it to have meter " + meter.meterCellId());
        }
        return System.nanoTime() + LANDING_NANOS;
    }

    private Stream<Group> groups() {
        return Streams.stream(onos.groups.getGroups(device, app))
                .filter(group -> app.equals(group.appId()) && group.state() != Group.GroupState.PENDING_DELETE);
    }

    private Stream<Meter> meters() {
        return onos.meters.getAllMeters(device).stream()
                .filter(meter -> app.equals(meter.appId()) && meter.state() != MeterState.PENDING_REMOVE);
    }

    private static List<Object> keys(RuleBatch rules) {
        return Stream.<Object>concat(
                        rules.groups.stream().map(GroupDescription::appCookie),
                        rules.meters.stream().map(Meter::meterCellId))
                .collect(Collectors.toList());
    }

    private static Set<Long> rates(Meter meter) {
        return meter.bands().stream().map(Band::rate).collect(Collectors.toSet());
    }

    private static Meter in(MeterState state, Meter meter) {
        ((MeterEntry) meter).setState(state);
        return meter;
    }
}
