package org.merp.onos.platform;

import java.lang.reflect.Field;
import java.util.List;
import java.util.Optional;
import org.merp.dataplane.ComparedByValue;
import org.merp.dataplane.SwitchKind;
import org.merp.dataplane.openflow.MeterPool;
import org.onosproject.net.AnnotationKeys;
import org.onosproject.net.Device;
import org.onosproject.net.DeviceId;
import org.onosproject.net.meter.Meter;
import org.onosproject.net.meter.MeterFeatures;
import org.onosproject.net.meter.MeterScope;
import org.onosproject.net.meter.MeterTableKey;
import org.onosproject.store.service.EventuallyConsistentMap;

/** What ONOS can write to one of the app's devices. Only the kind matters for a P4 switch. */
public final class DeviceAbilities extends ComparedByValue {
    /** Higher ids would gain nothing, and some switches that state more refuse them. */
    private static final long MOST_METERS = 65_535;

    public final SwitchKind kind;

    /** ONOS 2.7.0 cannot encode a group for OpenFlow 1.5. */
    public final boolean hasSelectGroups;

    /** Meters are numbered from 1. */
    public final long meters;

    public final MeterPool.Units meterUnits;

    public DeviceAbilities(SwitchKind kind, boolean hasSelectGroups, long meters, MeterPool.Units meterUnits) {
        this.kind = kind;
        this.hasSelectGroups = hasSelectGroups;
        this.meters = Math.min(MOST_METERS, meters);
        this.meterUnits = meterUnits;
    }

    /** It reads only this node's memory. The answer may change just after a device has connected. */
    public static DeviceAbilities read(OnosServices onos, DeviceId device, SwitchKind kind) {
        if (kind.hasFastPath()) {
            return new DeviceAbilities(kind, false, 0, MeterPool.Units.BOTH);
        }
        boolean groups = !protocol(onos.devices.getDevice(device)).equals("OF_15");
        try {
            Optional<MeterFeatures> stated = meterFeatures(onos, device);
            return new DeviceAbilities(
                    kind,
                    groups,
                    stated.map(features -> Math.max(0, features.endIndex())).orElse(0L),
                    stated.map(DeviceAbilities::units).orElse(MeterPool.Units.BOTH));
        } catch (ReflectiveOperationException otherOnos) {
            return new DeviceAbilities(kind, groups, MOST_METERS, MeterPool.Units.BOTH);
        }
    }

    /** As ONOS names it, such as {@code OF_13}; empty if it does not. */
    public static String protocol(Device device) {
        String protocol = device == null ? null : device.annotations().value(AnnotationKeys.PROTOCOL);
        return protocol == null ? "" : protocol;
    }

    @Override
    protected List<Object> values() {
        return List.of(kind, hasSelectGroups, meters, meterUnits);
    }

    private static MeterPool.Units units(MeterFeatures features) {
        if (!features.unitTypes().contains(Meter.Unit.PKTS_PER_SEC)) {
            return MeterPool.Units.KILOBITS;
        }
        return features.unitTypes().contains(Meter.Unit.KB_PER_SEC) ? MeterPool.Units.BOTH : MeterPool.Units.PACKETS;
    }

    /** ONOS's store keeps what each switch says of its meters, and has no method that tells it. */
    private static Optional<MeterFeatures> meterFeatures(OnosServices onos, DeviceId device)
            throws ReflectiveOperationException {
        Field field = onos.meters.getClass().getDeclaredField("metersFeatures");
        field.setAccessible(true);
        @SuppressWarnings("unchecked")
        EventuallyConsistentMap<MeterTableKey, MeterFeatures> features =
                (EventuallyConsistentMap<MeterTableKey, MeterFeatures>) field.get(onos.meters);
        return Optional.ofNullable(features.get(MeterTableKey.key(device, MeterScope.globalScope())));
    }
}
