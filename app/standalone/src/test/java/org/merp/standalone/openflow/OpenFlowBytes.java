package org.merp.standalone.openflow;

import io.netty.buffer.ByteBuf;
import io.netty.channel.embedded.EmbeddedChannel;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.merp.control.device.Switch;
import org.merp.control.device.SwitchEvents;
import org.merp.control.device.SwitchPort;
import org.merp.dataplane.entry.SwitchEntry;
import org.projectfloodlight.openflow.exceptions.OFParseError;
import org.projectfloodlight.openflow.protocol.OFBarrierRequest;
import org.projectfloodlight.openflow.protocol.OFFactories;
import org.projectfloodlight.openflow.protocol.OFMessage;

/** One connection between the adapter and a fake datapath, in bytes, with a record of the events that it causes. */
final class OpenFlowBytes implements SwitchEvents {
    final EmbeddedChannel channel = new EmbeddedChannel(new OpenFlowCodec(), new OpenFlowSession(this));
    final List<OFMessage> sent = new ArrayList<>();
    final List<Object> events = new ArrayList<>();
    Switch device;
    List<SwitchEntry> installed;

    private final FakeDatapath datapath;

    OpenFlowBytes(FakeDatapath datapath) {
        this.datapath = datapath;
        channel.freezeTime();
    }

    static OpenFlowBytes connect(FakeDatapath datapath) {
        OpenFlowBytes wire = new OpenFlowBytes(datapath);
        wire.fromSwitch(OpenFlowCodec.OF.hello(List.of()));
        return wire;
    }

    /** Arrives in two pieces, as TCP may deliver it. */
    void fromSwitch(OFMessage message) {
        ByteBuf bytes = OpenFlowCodec.encode(List.of(message));
        channel.writeInbound(bytes.readRetainedSlice(5), bytes);
        pump();
    }

    /** Makes writes, and returns the messages but for barriers that they caused. */
    List<OFMessage> write(Consumer<Switch> writes) {
        sent.clear();
        writes.accept(device);
        device.flush();
        pump();
        return sent.stream()
                .filter(message -> !(message instanceof OFBarrierRequest))
                .toList();
    }

    void pump() {
        for (ByteBuf bytes = channel.readOutbound(); bytes != null; bytes = channel.readOutbound()) {
            List<OFMessage> replies = new ArrayList<>();
            while (bytes.isReadable()) {
                OFMessage message = parse(bytes);
                sent.add(message);
                replies.addAll(datapath.take(message));
            }
            if (channel.isActive()) {
                channel.writeInbound(OpenFlowCodec.encode(replies));
            }
        }
    }

    private static OFMessage parse(ByteBuf bytes) {
        try {
            return OFFactories.getGenericReader().readFrom(bytes);
        } catch (OFParseError unreadable) {
            throw new AssertionError(unreadable);
        }
    }

    @Override
    public void connected(Switch source, List<SwitchPort> ports, List<SwitchEntry> entries) {
        device = source;
        installed = entries;
        events.addAll(ports);
    }

    @Override
    public void portChanged(Switch source, SwitchPort port) {
        events.add(port);
    }

    @Override
    public void received(Switch source, int port, byte[] frame, boolean forwarded) {
        events.add((forwarded ? "copy" : "packet") + " at " + port);
    }

    @Override
    public void counted(Switch source, Map<Integer, Long> sentBytesByPort) {
        events.add(sentBytesByPort);
    }

    @Override
    public void refused(Switch source, String reason) {
        events.add(reason);
    }

    @Override
    public void disconnected(Switch source) {
        events.add("disconnected");
    }
}
