package org.merp.sim.dcpim;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import org.merp.experiment.workload.Flow;
import org.merp.sim.engine.Port;
import org.merp.sim.segment.PulledLink;

/** A host as a sender: it grants channels, and sends a packet for each token, short flows' first. */
final class DcpimHost {
    /** Leave to send one segment. */
    record Token(DcpimFlow flow, int segment, int serial, int rank, int missing, long expiryNanos, long order) {}

    final DcpimInbound inbound;
    final int windowPackets;

    private final Dcpim scheme;
    private final PulledLink link;
    private final ChannelCount taken = new ChannelCount();
    private final List<MatchOffer> requests = new ArrayList<>();
    private final PriorityQueue<Token> tokens = new PriorityQueue<>(Comparator.comparingInt(Token::rank)
            .thenComparingInt(Token::missing)
            .thenComparingLong(Token::order));
    private long tokenCount;

    DcpimHost(Dcpim scheme, Port uplink) {
        this.scheme = scheme;
        link = new PulledLink(uplink, this::sendOne);
        windowPackets = link.packetsIn(scheme.rttNanos);
        inbound = new DcpimInbound(scheme, uplink.link().transmitNanos(Flow.PACKET_BYTES), windowPackets);
    }

    void request(MatchOffer request) {
        requests.add(request);
    }

    void grant() {
        taken.moveTo(scheme.epoch());
        if (!requests.isEmpty()) {
            MatchOffer.serve(
                    requests,
                    scheme.round(),
                    taken,
                    scheme.random,
                    grant -> grant.flow()
                            .toReceiver(() -> grant.flow().receiver.inbound.granted(grant)));
        }
    }

    void accepted(MatchOffer accept) {
        taken.take(accept, Dcpim.epochOf(accept.round()));
    }

    /** A lower rank goes first, and then the flow with less left. */
    void token(DcpimFlow flow, int segment, int serial, int rank, int missing, long expiryNanos) {
        tokens.add(new Token(flow, segment, serial, rank, missing, expiryNanos, tokenCount++));
        link.pull();
    }

    private boolean sendOne() {
        while (!tokens.isEmpty()) {
            Token token = tokens.remove();
            if (token.expiryNanos >= scheme.run.clock().nowNanos()) {
                token.flow.sendData(token.segment, token.serial);
                return true;
            }
        }
        return false;
    }
}
