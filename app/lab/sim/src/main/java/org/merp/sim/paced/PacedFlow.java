package org.merp.sim.paced;

import org.merp.core.deadline.DeadlineDemand;
import org.merp.core.deadline.EarlyTermination;
import org.merp.experiment.workload.Flow;
import org.merp.sim.engine.Clock;
import org.merp.sim.engine.Port;
import org.merp.sim.engine.SimFlow;
import org.merp.sim.engine.Timer;
import org.merp.sim.segment.RetransmissionTimeout;
import org.merp.sim.segment.Segments;

/**
 * A sender that paces its data at the rate last echoed to it, which is zero until its SYN is answered. When it is
 * paused, or so slow that data would bring no news in time, it probes. A probe also finds losses at the flow's tail.
 */
final class PacedFlow implements DeadlineDemand {
    private static final int LEAST_TIMEOUT_RTTS = 3;
    private static final int RTT_GAIN = 8;

    final PacedProtocol scheme;
    final SimFlow flow;
    final PacedReceiver receiver;
    private final Clock clock;
    private final Port uplink;
    private final Segments segments;
    private final UnsentData backlog;
    private final RetransmissionTimeout timeout;
    private final Timer timer;
    private double rateBps;
    private Port pausedBy;
    private double probeRtts = 1;
    private long rttNanos;
    private long leastRttNanos;
    private boolean measured;
    private boolean stopped;
    private long nextSerial;

    /** The newest request whose answer has come. */
    private long answeredSerial = -1;

    /** Answers to requests up to this one are out of date, and set no rate. */
    private long staleSerial = -1;

    private long sentNanos;
    private long dataSentNanos;
    private int dataSentBytes;

    PacedFlow(PacedProtocol scheme, SimFlow flow, Port uplink) {
        this.scheme = scheme;
        this.flow = flow;
        this.uplink = uplink;
        clock = scheme.run.clock();
        segments = new Segments(flow.sizeBytes, scheme.headerBytes);
        backlog = new UnsentData(segments);
        receiver = new PacedReceiver(scheme, flow, segments);
        rttNanos = scheme.fabricRttNanos;
        leastRttNanos = rttNanos;
        timeout = new RetransmissionTimeout(LEAST_TIMEOUT_RTTS * rttNanos);
        timer = new Timer(clock, this::act);
    }

    void connect() {
        if (isHopeless()) {
            scheme.run.giveUp(flow);
        } else {
            send(Request.NO_DATA, scheme.headerBytes);
            act();
        }
    }

    void acknowledge(PacedAck answer) {
        if (stopped) {
            return;
        }
        Request echo = answer.echo;
        backlog.acknowledge(answer);
        stopped = backlog.isDelivered();
        measure(echo);
        answeredSerial = Math.max(answeredSerial, echo.serial);
        if (echo.serial > staleSerial) {
            staleSerial = echo.serial;
            rateBps = echo.pausedBy == null ? echo.rateBps : 0;
            pausedBy = isOnRoute(echo.pausedBy, echo) ? echo.pausedBy : null;
            probeRtts = echo.probeRtts;
        }
        act();
    }

    long bytesToSend() {
        return stopped ? 0 : backlog.bytes();
    }

    long leastRttNanos() {
        return leastRttNanos;
    }

    long rttNanos() {
        return rttNanos;
    }

    @Override
    public double sizeBytes() {
        return (double) segments.wireBytesFrom(0);
    }

    @Override
    public double remainingBytes() {
        return (double) backlog.bytes();
    }

    @Override
    public long arrivalNanos() {
        return flow.startNanos;
    }

    @Override
    public long deadlineNanos() {
        return LinkFlowState.deadlineNanos(flow);
    }

    /** Does whatever is due, and sets the timer for what comes next. */
    private void act() {
        if (stopped) {
            return;
        }
        if (isHopeless()) {
            stopped = true;
            scheme.run.giveUp(flow);
            send(Request.NO_DATA, scheme.headerBytes);
        } else if (dataDueNanos() <= clock.nowNanos()) {
            int segment = backlog.take();
            dataSentNanos = clock.nowNanos();
            dataSentBytes = segments.wireBytes(segment);
            backlog.sent(send(segment, dataSentBytes));
        } else if (probeDueNanos() <= clock.nowNanos()) {
            if (isAwaitingAnswer()) {
                timeout.backOff();
            }
            send(Request.NO_DATA, scheme.headerBytes);
        }
        timer.setAt(stopped ? Long.MAX_VALUE : Math.min(dataDueNanos(), probeDueNanos()));
    }

    private boolean isHopeless() {
        if (!scheme.givesUp || backlog.bytes() == 0) {
            return false;
        }
        long lineBps = uplink.link().rateBps();
        // What is sent now reaches the receiver about half a round trip later.
        long arrivalNanos = clock.nowNanos() + (measured ? leastRttNanos / 2 : 0);
        boolean paused = measured && rateBps == 0;
        return paused
                ? EarlyTermination.isHopelessWhilePaused(this, lineBps, arrivalNanos, leastRttNanos / 2)
                : EarlyTermination.isHopeless(this, lineBps, arrivalNanos);
    }

    private long dataDueNanos() {
        if (rateBps < 1 || backlog.bytes() == 0) {
            return Long.MAX_VALUE;
        }
        return dataSentNanos + (long) Math.ceil(dataSentBytes * 8e9 / rateBps);
    }

    private long probeDueNanos() {
        long intervalNanos = (long) (probeRtts * rttNanos);
        return sentNanos + (isAwaitingAnswer() ? Math.max(intervalNanos, timeout.nanos()) : intervalNanos);
    }

    private boolean isAwaitingAnswer() {
        return answeredSerial < nextSerial - 1;
    }

    private Request send(int segment, int bytes) {
        sentNanos = clock.nowNanos();
        Request request = new Request(this, bytes, segment, nextSerial++, sentNanos);
        request.rateBps = (double) uplink.link().rateBps();
        request.pausedBy = pausedBy;
        if (request.isTerm()) {
            // The links now go to other flows, so anything that turns out lost must ask for them again.
            rateBps = 0;
            pausedBy = null;
            staleSerial = request.serial;
        }
        scheme.link(uplink).receive(request);
        scheme.fabric().send(request);
        // Failed links stay down, so hosts with no route are cut off for good.
        stopped |= request.route() == null;
        return request;
    }

    /** A probe is quicker than data. Counting it as a full packet keeps one meaning of RTT for all flows. */
    private void measure(Request echo) {
        long sampleNanos = clock.nowNanos()
                - echo.sentNanos
                + (long) (echo.route().length * uplink.link().transmitNanos(Flow.PACKET_BYTES - echo.bytes));
        rttNanos = measured ? rttNanos + (sampleNanos - rttNanos) / RTT_GAIN : sampleNanos;
        leastRttNanos = Math.min(leastRttNanos, sampleNanos);
        measured = true;
        timeout.sample(sampleNanos);
    }

    /** Only the link that paused a flow can release it, so a flow that has moved away from it must forget it. */
    private static boolean isOnRoute(Port link, Request echo) {
        for (Port port : echo.route()) {
            if (port.equals(link)) {
                return true;
            }
        }
        return false;
    }
}
