package org.merp.standalone.openflow;

import static org.merp.standalone.openflow.OpenFlowCodec.OF;

import io.netty.channel.Channel;
import io.netty.channel.ChannelFutureListener;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import org.merp.control.device.Switch;
import org.merp.dataplane.entry.SwitchEntry;
import org.merp.dataplane.openflow.MeterPool;
import org.projectfloodlight.openflow.protocol.OFMessage;
import org.projectfloodlight.openflow.protocol.OFPortDesc;
import org.projectfloodlight.openflow.types.OFBufferId;
import org.projectfloodlight.openflow.types.OFPort;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A surveyed OpenFlow switch, as the control loop uses it. */
final class OpenFlowSwitch implements Switch {
    private static final Logger LOG = LoggerFactory.getLogger(OpenFlowSwitch.class);

    private final Channel channel;
    private final long id;
    private final String name;
    private final List<SwitchEntry> installed;
    private final EntryWriter writer;
    private final Map<Long, CompletableFuture<Void>> confirmations = new ConcurrentHashMap<>();
    private final Map<Integer, String> interfaces = new ConcurrentSkipListMap<>();
    private List<OFMessage> batch = new ArrayList<>();

    /** Also queues the writes that set up the pipeline and remove whatever belongs to no entry. */
    OpenFlowSwitch(Channel channel, long id, SwitchContents contents) {
        this.channel = channel;
        this.id = id;
        name = contents.name;
        contents.descriptions.values().forEach(port -> portChanged(port, false));
        OptionalLong bundleSalt = contents.openVSwitch ? OptionalLong.of(id) : OptionalLong.empty();
        writer = new EntryWriter(bundleSalt, contents.meters, message -> batch.add(message));
        installed = new EntryReader(writer.groups, writer.meters, contents.meterKbps).read(contents.rows);
        writer.setUp(contents.groups, contents.meterKbps.keySet());
        if (writer.meters.fixed(MeterPool.REPORTS).isEmpty()) {
            LOG.warn("switch {} has no meters, so it polices no flow and does not limit its reports", name);
        } else if (contents.meters.units() == MeterPool.Units.PACKETS) {
            LOG.warn("switch {} has no meters that count kilobits, so it polices no flow", name);
        }
    }

    /** What the switch held when it connected. */
    List<SwitchEntry> installed() {
        return installed;
    }

    void portChanged(OFPortDesc port, boolean removed) {
        SwitchContents.port(port, removed)
                .ifPresent(real -> interfaces.compute(real.number(), (any, was) -> removed ? null : port.getName()));
    }

    void barrierPassed(long xid) {
        Optional.ofNullable(confirmations.remove(xid)).ifPresent(confirmation -> confirmation.complete(null));
    }

    void connectionLost() {
        confirmations.keySet().forEach(this::barrierPassed);
    }

    @Override
    public long id() {
        return id;
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public List<String> interfaces() {
        return List.copyOf(interfaces.values());
    }

    @Override
    public boolean hasFastPath() {
        return false;
    }

    @Override
    public boolean reportsPortStatus() {
        return true;
    }

    @Override
    public void insert(SwitchEntry entry) {
        writer.put(entry);
    }

    @Override
    public void modify(SwitchEntry entry) {
        writer.put(entry);
    }

    @Override
    public void delete(SwitchEntry entry) {
        writer.delete(entry);
    }

    @Override
    public void emit(int port, byte[] frame) {
        batch.add(OF.buildPacketOut()
                .setBufferId(OFBufferId.NO_BUFFER)
                .setInPort(OFPort.CONTROLLER)
                .setActions(List.of(OF.actions().output(OFPort.of(port), 0)))
                .setData(frame)
                .build());
    }

    /** A switch that has stopped reading is dropped, rather than have its writes fill the memory. */
    @Override
    @SuppressWarnings("FutureReturnValueIgnored") // A failed write goes to the pipeline, by the void promise.
    public void flush() {
        if (channel.isActive() && !channel.isWritable()) {
            LOG.warn("switch {} is too far behind with its writes", name);
            close();
        } else if (channel.isActive()) {
            // Encoded here, so that the channel's limit counts the batch at its true size.
            channel.writeAndFlush(OpenFlowCodec.encode(batch), channel.voidPromise());
        }
        batch = new ArrayList<>();
    }

    @Override
    public CompletableFuture<Void> confirm() {
        OFMessage barrier = OF.barrierRequest();
        CompletableFuture<Void> confirmation = new CompletableFuture<>();
        confirmations.put(barrier.getXid(), confirmation);
        batch.add(barrier);
        flush();
        if (!channel.isActive()) {
            connectionLost();
        }
        return confirmation;
    }

    @Override
    public void close() {
        channel.close().addListener(ChannelFutureListener.FIRE_EXCEPTION_ON_FAILURE);
    }
}
