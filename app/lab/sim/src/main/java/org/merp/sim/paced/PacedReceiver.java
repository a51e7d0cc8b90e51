package org.merp.sim.paced;

import java.util.Arrays;
import org.merp.sim.engine.Port;
import org.merp.sim.engine.SimFlow;
import org.merp.sim.segment.ReceivedSegments;
import org.merp.sim.segment.Segments;

/** Answers every request. It can take any rate, so it leaves the header as it is. */
final class PacedReceiver {
    private final PacedProtocol scheme;
    private final ReceivedSegments received;
    private Port[] wayHere;
    private Port[] wayBack;

    PacedReceiver(PacedProtocol scheme, SimFlow flow, Segments segments) {
        this.scheme = scheme;
        received = new ReceivedSegments(scheme.run, flow, segments);
    }

    void receive(Request request) {
        if (request.segment != Request.NO_DATA) {
            received.add(request.segment);
        }
        if (!Arrays.equals(request.route(), wayHere)) {
            wayHere = request.route();
            wayBack = new Port[wayHere.length];
            Arrays.setAll(
                    wayBack,
                    i -> scheme.fabric()
                            .port(wayHere[wayHere.length - 1 - i].link().reverse()));
        }
        PacedAck answer = new PacedAck(request, scheme.headerBytes, received.firstMissing());
        scheme.fabric().send(answer);
        answer.reroute(wayBack);
    }
}
