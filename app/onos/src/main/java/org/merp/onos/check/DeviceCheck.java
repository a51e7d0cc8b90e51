package org.merp.onos.check;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.merp.dataplane.SwitchKind;
import org.merp.inspect.answer.Problem;
import org.merp.onos.platform.AppDevices;
import org.merp.onos.platform.DeviceAbilities;
import org.merp.onos.platform.OnosServices;
import org.merp.onos.platform.PortRates;
import org.onosproject.core.ApplicationId;
import org.onosproject.net.AnnotationKeys;
import org.onosproject.net.Device;
import org.onosproject.net.DeviceId;
import org.onosproject.net.Port;
import org.onosproject.net.flow.FlowRule;

/** Looks at each of ONOS's switches for what stops scheduling. Use it on one thread. */
public final class DeviceCheck {
    /** ONOS looks at a P4 device that is not yet available every 10 s. */
    private static final long CONNECTING_NANOS = 25_000_000_000L;

    private static final Pattern MININET_PORT = Pattern.compile(".+-eth\\d+");
    private static final long VETH_BPS = 10_000_000_000L;
    private static final long MOST_BMV2_BPS = 1_000_000_000;
    private static final String ENROL = "Run 'sudo merp onos enrol --url URL --rate RATE'.";

    private final OnosServices onos;
    private Map<DeviceId, Long> absentSinceNanos = Map.of();

    public DeviceCheck(OnosServices onos) {
        this.onos = onos;
    }

    /**
     * What is wrong now.
     *
     * @param ratesAreSet whether one setting gives all links their rate
     * @param shadowing other apps' rules that come before the app's in a device
     */
    public List<Problem> problems(boolean ratesAreSet, Function<DeviceId, Collection<FlowRule>> shadowing) {
        List<Problem> problems = new ArrayList<>();
        Map<DeviceId, Long> absent = new HashMap<>();
        long nowNanos = System.nanoTime();
        Map<DeviceId, SwitchKind> running = AppDevices.available(onos);
        for (Device device : onos.devices.getDevices(Device.Type.SWITCH)) {
            DeviceId id = device.id();
            Optional<SwitchKind> kind = AppDevices.kindOf(onos, id);
            if (running.containsKey(id)) {
                oldProtocol(device).ifPresent(problems::add);
                shadowed(id, shadowing.apply(id)).ifPresent(problems::add);
                if (!ratesAreSet) {
                    impossibleRate(id, running.get(id)).ifPresent(problems::add);
                }
            } else if (kind.isEmpty() && onos.devices.isAvailable(id)) {
                problems.add(Problem.of(
                        "not-enrolled",
                        id.toString(),
                        "It is not enrolled, so no flow through it is scheduled.",
                        ENROL));
            } else if (kind.filter(SwitchKind::hasFastPath).isPresent()) {
                absent.put(id, absentSinceNanos.getOrDefault(id, nowNanos));
                if (nowNanos - absent.get(id) > CONNECTING_NANOS) {
                    problems.add(unavailable(id));
                }
            }
        }
        absentSinceNanos = absent;
        if (absent.isEmpty() && onos.devices.getAvailableDeviceCount() == 0) {
            problems.add(Problem.of(
                    "no-switch",
                    "ONOS",
                    "No switch is connected. ONOS hangs up on an Open vSwitch that offers OpenFlow 1.5, as one does"
                            + " by default.",
                    "Start the network. " + ENROL + " It limits this machine's bridges to OpenFlow 1.3."));
        }
        problems.sort(Comparator.comparing(problem -> problem.subject));
        return problems;
    }

    /** The names of the ports that the app runs, for a check on the machine that has them. */
    public List<String> interfaces() {
        return AppDevices.available(onos).keySet().stream()
                .flatMap(device -> ports(device).stream())
                .map(DeviceCheck::name)
                .filter(name -> MININET_PORT.matcher(name).matches())
                .sorted()
                .collect(Collectors.toList());
    }

    private static Problem unavailable(DeviceId device) {
        return Problem.of(
                "unavailable",
                device.toString(),
                "It is enrolled, but ONOS cannot run MERP's program in it.",
                "Start it, and check its pipeconf and its managementAddress, whose device_id must be the switch's"
                        + " --device-id. A Tofino also needs the app's property tofinoProgram. If it is gone for good,"
                        + " remove it from ONOS.");
    }

    private static Optional<Problem> oldProtocol(Device device) {
        return Optional.of(device)
                .filter(any -> DeviceAbilities.protocol(device).equals("OF_10"))
                .map(any -> Problem.of(
                        "openflow-version",
                        device.id().toString(),
                        "It speaks OpenFlow 1.0, which has neither several tables nor meters.",
                        "Run 'ovs-vsctl set bridge BRIDGE protocols=OpenFlow13'."));
    }

    private Optional<Problem> shadowed(DeviceId device, Collection<FlowRule> rules) {
        return rules.stream().max(Comparator.comparingInt(FlowRule::priority)).map(rule -> {
            ApplicationId app = onos.core.getAppId(rule.appId());
            return Problem.of(
                    "shadowed",
                    device.toString(),
                    String.format(
                            "Rule 0x%x of %s, at priority %d, takes packets before MERP's rules do%s.",
                            rule.id().value(),
                            app == null ? "another app" : app.name(),
                            rule.priority(),
                            rules.size() > 1 ? ", and so do others" : ""),
                    "Remove it, narrow it to other traffic, or put it in table 0 with a priority under 50.");
        });
    }

    private Optional<Problem> impossibleRate(DeviceId device, SwitchKind kind) {
        for (Port port : ports(device)) {
            long bps = PortRates.bps(onos, port);
            boolean isVeths = bps == VETH_BPS
                    && MININET_PORT.matcher(name(port)).matches()
                    && PortRates.configuredBps(onos, port).isEmpty();
            if (isVeths || (kind == SwitchKind.BMV2 && bps >= MOST_BMV2_BPS)) {
                String cause = isVeths
                        ? "states 10 Gbit/s, as every virtual cable does, and may have no queues"
                        : "is taken for 1 Gbit/s or more, which no BMv2 carries";
                return Optional.of(
                        Problem.of("link-rate", device.toString(), "Port " + port.number() + " " + cause + ".", ENROL));
            }
        }
        return Optional.empty();
    }

    private List<Port> ports(DeviceId device) {
        return onos.devices.getPorts(device).stream()
                .filter(port -> port.isEnabled() && !port.number().isLogical())
                .sorted(Comparator.comparingLong(port -> port.number().toLong()))
                .collect(Collectors.toList());
    }

    private static String name(Port port) {
        String name = port.annotations().value(AnnotationKeys.PORT_NAME);
        return name == null ? port.number().name() : name;
    }
}
