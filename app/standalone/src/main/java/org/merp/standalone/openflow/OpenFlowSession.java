package org.merp.standalone.openflow;

import static org.merp.standalone.openflow.OpenFlowCodec.OF;

import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.handler.timeout.IdleStateEvent;
import java.util.List;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.merp.control.device.SwitchEvents;
import org.projectfloodlight.openflow.protocol.OFBarrierReply;
import org.projectfloodlight.openflow.protocol.OFEchoRequest;
import org.projectfloodlight.openflow.protocol.OFErrorMsg;
import org.projectfloodlight.openflow.protocol.OFHello;
import org.projectfloodlight.openflow.protocol.OFHelloElem;
import org.projectfloodlight.openflow.protocol.OFHelloElemVersionbitmap;
import org.projectfloodlight.openflow.protocol.OFHelloFailedCode;
import org.projectfloodlight.openflow.protocol.OFMessage;
import org.projectfloodlight.openflow.protocol.OFPacketIn;
import org.projectfloodlight.openflow.protocol.OFPortReason;
import org.projectfloodlight.openflow.protocol.OFPortStatsReply;
import org.projectfloodlight.openflow.protocol.OFPortStatus;
import org.projectfloodlight.openflow.protocol.OFVersion;
import org.projectfloodlight.openflow.protocol.match.MatchField;
import org.projectfloodlight.openflow.types.U32;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One OpenFlow connection: the handshake and survey, echoes, and then the switch's events. Echoes are answered here,
 * so a busy control loop does not look dead.
 */
final class OpenFlowSession extends SimpleChannelInboundHandler<OFMessage> {
    /** The silence after which the switch is sent an echo request. */
    static final int IDLE_SECONDS = 2;

    private static final Logger LOG = LoggerFactory.getLogger(OpenFlowSession.class);
    private static final int UNANSWERED_ECHOES = 3;
    private static final int HANDSHAKE_SECONDS = 30;
    private static final int VERSION = OFVersion.OF_13.getWireVersion();

    private final SwitchEvents events;
    private final PortCounters counters = new PortCounters();
    private SwitchContents contents;
    private OpenFlowSwitch device;
    private Future<?> handshakeLimit;
    private Future<?> counting;
    private int unansweredEchoes;

    OpenFlowSession(SwitchEvents events) {
        this.events = events;
    }

    @Override
    public void channelActive(ChannelHandlerContext context) {
        handshakeLimit = context.executor()
                .schedule(() -> drop(context, "it did not finish the handshake"), HANDSHAKE_SECONDS, TimeUnit.SECONDS);
        OFHelloElem versions = OF.helloElemVersionbitmap(List.of(U32.of(1L << VERSION)));
        send(context, List.of(OF.hello(List.of(versions))));
    }

    @Override
    protected void channelRead0(ChannelHandlerContext context, OFMessage message) {
        unansweredEchoes = 0;
        if (message instanceof OFEchoRequest echo) {
            send(
                    context,
                    List.of(OF.buildEchoReply()
                            .setXid(echo.getXid())
                            .setData(echo.getData())
                            .build()));
        } else if (device != null) {
            relay(message);
        } else if (contents == null) {
            greet(context, message);
        } else if (message instanceof OFBarrierReply) {
            connect(context);
        } else if (message instanceof OFErrorMsg error) {
            LOG.warn("{} refused a request: {}", context.channel().remoteAddress(), describe(error));
        } else {
            contents.take(message);
        }
    }

    @Override
    public void userEventTriggered(ChannelHandlerContext context, Object event) {
        if (!(event instanceof IdleStateEvent)) {
            return;
        }
        if (unansweredEchoes++ == UNANSWERED_ECHOES) {
            drop(context, "it does not answer echo requests");
        } else {
            send(context, List.of(OF.echoRequest(new byte[0])));
        }
    }

    @Override
    public void channelInactive(ChannelHandlerContext context) {
        handshakeLimit.cancel(false);
        if (device != null) {
            counting.cancel(false);
            device.connectionLost();
            events.disconnected(device);
        }
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
        drop(context, cause.getMessage());
    }

    private void greet(ChannelHandlerContext context, OFMessage message) {
        if (message instanceof OFHello hello && offersOurVersion(hello)) {
            contents = new SwitchContents();
            send(context, SwitchContents.requests());
            return;
        }
        send(
                context,
                List.of(OF.errorMsgs()
                        .buildHelloFailedErrorMsg()
                        .setCode(OFHelloFailedCode.INCOMPATIBLE)
                        .build()));
        drop(context, "it does not offer OpenFlow 1.3");
    }

    private static boolean offersOurVersion(OFHello hello) {
        if (hello.getVersion().getWireVersion() < VERSION) {
            return false;
        }
        for (OFHelloElem element : hello.getElements()) {
            if (element instanceof OFHelloElemVersionbitmap offer
                    && !offer.getBitmaps().isEmpty()) {
                return (offer.getBitmaps().get(0).getValue() & 1L << VERSION) != 0;
            }
        }
        return true;
    }

    private void connect(ChannelHandlerContext context) {
        if (contents.datapathId.isEmpty()) {
            drop(context, "it gave no datapath id");
            return;
        }
        handshakeLimit.cancel(false);
        device = new OpenFlowSwitch(context.channel(), contents.datapathId.getAsLong(), contents);
        counting = context.executor()
                .scheduleWithFixedDelay(
                        () -> counters.request().ifPresent(request -> send(context, List.of(request))),
                        1,
                        1,
                        TimeUnit.SECONDS);
        device.flush();
        events.connected(device, List.copyOf(contents.ports.values()), device.installed());
        contents = null;
    }

    private void relay(OFMessage message) {
        if (message instanceof OFPacketIn packet) {
            int port = packet.getMatch().get(MatchField.IN_PORT).getPortNumber();
            events.received(device, port, packet.getData(), packet.getCookie().equals(RuleCookie.COPY.value()));
        } else if (message instanceof OFPortStatus status) {
            device.portChanged(status.getDesc(), status.getReason() == OFPortReason.DELETE);
            SwitchContents.port(status.getDesc(), status.getReason() == OFPortReason.DELETE)
                    .ifPresent(port -> events.portChanged(device, port));
        } else if (message instanceof OFBarrierReply) {
            device.barrierPassed(message.getXid());
        } else if (message instanceof OFPortStatsReply reply) {
            counters.take(reply).ifPresent(sentBytes -> events.counted(device, sentBytes));
        } else if (message instanceof OFErrorMsg error && !counters.isRefusal(error)) {
            events.refused(device, describe(error));
        }
    }

    /** The error's type and code. The library prints the code, but has no common way to get it. */
    private static String describe(OFErrorMsg error) {
        Matcher code = Pattern.compile("code=(\\w+)").matcher(error.toString());
        return error.getErrType() + (code.find() ? ", " + code.group(1) : "");
    }

    @SuppressWarnings("FutureReturnValueIgnored") // A failed write goes to the pipeline, by the void promise.
    private static void send(ChannelHandlerContext context, List<OFMessage> messages) {
        context.writeAndFlush(OpenFlowCodec.encode(messages), context.voidPromise());
    }

    private static void drop(ChannelHandlerContext context, String reason) {
        if (context.channel().isActive()) {
            LOG.warn("closing the connection from {}: {}", context.channel().remoteAddress(), reason);
            context.close().addListener(ChannelFutureListener.FIRE_EXCEPTION_ON_FAILURE);
        }
    }
}
