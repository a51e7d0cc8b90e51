package org.merp.onos.lab;

import java.nio.ByteBuffer;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.merp.control.packet.ReportFrames;
import org.merp.pipeconf.P4Names;
import org.merp.pipeconf.Pipeconf;
import org.onlab.packet.ChassisId;
import org.onlab.packet.IpAddress;
import org.onlab.packet.MacAddress;
import org.onlab.packet.VlanId;
import org.onosproject.net.ConnectPoint;
import org.onosproject.net.Device;
import org.onosproject.net.DeviceId;
import org.onosproject.net.HostId;
import org.onosproject.net.HostLocation;
import org.onosproject.net.PortNumber;
import org.onosproject.net.device.DefaultDeviceDescription;
import org.onosproject.net.device.DefaultPortDescription;
import org.onosproject.net.device.DeviceProvider;
import org.onosproject.net.device.DeviceProviderService;
import org.onosproject.net.device.PortDescription;
import org.onosproject.net.device.impl.DeviceManager;
import org.onosproject.net.flow.CompletedBatchOperation;
import org.onosproject.net.flow.DefaultFlowEntry;
import org.onosproject.net.flow.FlowEntry;
import org.onosproject.net.flow.FlowRule;
import org.onosproject.net.flow.FlowRuleProvider;
import org.onosproject.net.flow.FlowRuleProviderService;
import org.onosproject.net.flow.impl.FlowRuleManager;
import org.onosproject.net.flow.instructions.Instructions;
import org.onosproject.net.flow.oldbatch.FlowRuleBatchEntry;
import org.onosproject.net.flow.oldbatch.FlowRuleBatchOperation;
import org.onosproject.net.group.GroupOperation;
import org.onosproject.net.group.GroupOperations;
import org.onosproject.net.group.GroupProvider;
import org.onosproject.net.group.GroupProviderService;
import org.onosproject.net.group.impl.GroupManager;
import org.onosproject.net.host.DefaultHostDescription;
import org.onosproject.net.host.HostProvider;
import org.onosproject.net.host.HostProviderService;
import org.onosproject.net.host.impl.HostManager;
import org.onosproject.net.packet.DefaultInboundPacket;
import org.onosproject.net.packet.DefaultPacketContext;
import org.onosproject.net.packet.InboundPacket;
import org.onosproject.net.packet.OutboundPacket;
import org.onosproject.net.packet.PacketProvider;
import org.onosproject.net.packet.PacketProviderService;
import org.onosproject.net.packet.impl.PacketManager;
import org.onosproject.net.provider.ProviderId;

/**
 * Mock switches behind ONOS's provider interfaces: leaves l1 and l2, whose ports 1 and 2 lead to the spines s1 and s2,
 * with host 1 on l1 and host 2 on l2, at port 3. They hold rules and pass probes, but forward no traffic.
 */
public final class ModelSwitches {
    public static final List<String> SWITCHES = List.of("l1", "l2", "s1", "s2");
    private static final ProviderId ID = new ProviderId("device", "mock");
    private static final int MBPS = 100;

    /** How many more batches the switches refuse. */
    public final AtomicInteger refusals = new AtomicInteger();

    /** How long a packet takes from a switch to the app. */
    public volatile long packetDelayMillis;

    private final Map<FlowRule, FlowRule> rules = new ConcurrentHashMap<>();
    private final Set<List<Object>> groups = ConcurrentHashMap.newKeySet();
    private final Map<ConnectPoint, ConnectPoint> cables = new ConcurrentHashMap<>();
    private final ScheduledExecutorService wire =
            new ScheduledThreadPoolExecutor(1, new ThreadPoolExecutor.DiscardPolicy());
    private final DeviceProviderService devices;
    private final FlowRuleProviderService flowRules;
    private final GroupProviderService groupService;
    private final PacketProviderService packets;
    final HostProviderService hosts;

    ModelSwitches(
            DeviceManager deviceManager,
            FlowRuleManager ruleManager,
            GroupManager groupManager,
            PacketManager packetManager,
            HostManager hostManager) {
        devices = deviceManager.register(ServiceWiring.partial(DeviceProvider.class, this));
        flowRules = ruleManager.register(ServiceWiring.partial(FlowRuleProvider.class, this));
        groupService = groupManager.register(ServiceWiring.partial(GroupProvider.class, this));
        packets = packetManager.register(ServiceWiring.partial(PacketProvider.class, this));
        hosts = hostManager.register(ServiceWiring.partial(HostProvider.class, this));
    }

    public static DeviceId device(String name) {
        return DeviceId.deviceId("device:" + name);
    }

    public static ConnectPoint port(String name, int number) {
        return new ConnectPoint(device(name), PortNumber.portNumber(number));
    }

    void connect() {
        for (String name : SWITCHES) {
            devices.deviceConnected(
                    device(name),
                    new DefaultDeviceDescription(
                            device(name).uri(), Device.Type.SWITCH, "", "", "", "", new ChassisId()));
            devices.updatePorts(
                    device(name),
                    IntStream.rangeClosed(1, name.startsWith("l") ? 3 : 2)
                            .<PortDescription>mapToObj(number -> DefaultPortDescription.builder()
                                    .withPortNumber(PortNumber.portNumber(number))
                                    .isEnabled(true)
                                    .portSpeed(MBPS)
                                    .build())
                            .toList());
            groupService.pushGroupMetrics(device(name), List.of());
        }
        for (int leaf = 1; leaf <= 2; leaf++) {
            plug(leaf, 1);
            plug(leaf, 2);
            MacAddress mac = MacAddress.valueOf(leaf);
            hosts.hostDetected(
                    HostId.hostId(mac),
                    new DefaultHostDescription(
                            mac,
                            VlanId.NONE,
                            new HostLocation(port("l" + leaf, 3), 0),
                            IpAddress.valueOf(ReportFrames.ip(leaf))),
                    true);
        }
    }

    public void plug(int leaf, int spine) {
        cables.put(port("l" + leaf, spine), port("s" + spine, leaf));
        cables.put(port("s" + spine, leaf), port("l" + leaf, spine));
    }

    /** No port goes down. */
    public void cut(int leaf, int spine) {
        cables.remove(cables.remove(port("l" + leaf, spine)));
    }

    public List<FlowRule> rules() {
        return List.copyOf(rules.values());
    }

    /** The app counts a link as soon as it knows of it, and writes the routes afterwards. */
    boolean routesBothHosts() {
        return SWITCHES.stream().allMatch(name -> matches(name, 1) && matches(name, 2));
    }

    private boolean matches(String name, int host) {
        String destination = ".*(IPV4_DST:10.0.0.|destination_ip=0xa00000)" + host + ".*";
        return rules().stream()
                .filter(rule -> rule.deviceId().equals(device(name)))
                .anyMatch(rule -> rule.selector().toString().matches(destination));
    }

    /** The app keeps a P4 switch to its first queue until an echo has come through the highest. */
    boolean usesEveryQueue() {
        Map<DeviceId, Long> sums = rules().stream()
                .filter(rule -> P4Rules.isIn(rule, P4Names.TABLE_QUEUES))
                .collect(Collectors.groupingBy(
                        FlowRule::deviceId,
                        Collectors.summingLong(rule -> P4Rules.param(rule, P4Names.SET_QUEUE_QUEUE))));
        return !sums.containsValue(0L) && Set.copyOf(sums.values()).size() <= 1;
    }

    /** Until the app knows a host's link, it takes the stated round trip, which is shorter than one packet here. */
    boolean isTunedForHosts() {
        long packetNanos = 1500 * 8 * 1000L / MBPS;
        return rules().stream()
                .filter(rule -> P4Rules.isIn(rule, P4Names.TABLE_PORT_PROFILES))
                .allMatch(rule ->
                        P4Rules.param(rule, P4Names.SET_PROFILE_FIRST_HOLD_TICKS) * Pipeconf.TICK_NANOS > packetNanos);
    }

    public int groups() {
        return groups.size();
    }

    /** Has ONOS read the switches' rules, as it does from time to time. */
    public void poll() {
        SWITCHES.forEach(name -> flowRules.pushFlowMetrics(
                device(name),
                rules().stream()
                        .filter(rule -> rule.deviceId().equals(device(name)))
                        .<FlowEntry>map(rule -> new DefaultFlowEntry(rule, FlowEntry.FlowEntryState.ADDED))
                        .toList()));
    }

    /** The switch loses its rules. */
    public void wipe(String name) {
        rules.keySet().removeIf(rule -> rule.deviceId().equals(device(name)));
    }

    @SuppressWarnings("FutureReturnValueIgnored")
    public void packetIn(ConnectPoint at, byte[] frame) {
        InboundPacket packet = new DefaultInboundPacket(at, null, ByteBuffer.wrap(frame));
        wire.schedule(
                () -> packets.processPacket(new DefaultPacketContext(0, packet, null, false) {
                    @Override
                    public void send() {}
                }),
                packetDelayMillis,
                TimeUnit.MILLISECONDS);
    }

    void close() {
        wire.shutdownNow();
    }

    // The providers' methods.

    public ProviderId id() {
        return ID;
    }

    public boolean isReachable(DeviceId device) {
        return true;
    }

    public void emit(OutboundPacket packet) {
        PortNumber port = ((Instructions.OutputInstruction)
                        packet.treatment().allInstructions().get(0))
                .port();
        ConnectPoint from = new ConnectPoint(packet.sendThrough(), port);
        ConnectPoint to = port.equals(PortNumber.CONTROLLER) || port.toLong() == Pipeconf.CPU_PORT_HIGHEST_QUEUE
                ? from
                : cables.get(from);
        if (to != null) {
            packetIn(to, packet.data().array());
        }
    }

    public void executeBatch(FlowRuleBatchOperation batch) {
        Set<FlowRule> failed = new HashSet<>();
        boolean refuses = refusals.getAndUpdate(left -> Math.max(0, left - 1)) > 0;
        for (FlowRuleBatchEntry operation : batch.getOperations()) {
            if (refuses) {
                failed.add(operation.target());
            } else if (operation.operator() == FlowRuleBatchEntry.FlowRuleOperation.REMOVE) {
                rules.remove(operation.target());
            } else {
                rules.remove(operation.target());
                rules.put(operation.target(), operation.target());
            }
        }
        flowRules.batchOperationCompleted(batch.id(), new CompletedBatchOperation(!refuses, failed, batch.deviceId()));
    }

    public void performGroupOperation(DeviceId device, GroupOperations operations) {
        for (GroupOperation operation : operations.operations()) {
            if (operation.opType() == GroupOperation.Type.DELETE) {
                groups.remove(List.of(device, operation.groupId()));
            } else {
                groups.add(List.of(device, operation.groupId()));
            }
        }
    }
}
