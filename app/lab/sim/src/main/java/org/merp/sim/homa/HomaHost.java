package org.merp.sim.homa;

import java.util.ArrayList;
import java.util.List;
import org.merp.sim.engine.Port;
import org.merp.sim.segment.PulledLink;

/** A host's two schedulers. Both put the message with the least left first. */
final class HomaHost {
    /** What its link carries in a round trip. */
    final int windowPackets;

    private final int overcommitment;
    private final PulledLink link;
    private final List<HomaMessage> sendable = new ArrayList<>();

    /** The incoming messages that still need grants, in order. */
    private final List<HomaMessage> incoming = new ArrayList<>();

    private final List<HomaMessage> granting = new ArrayList<>();

    HomaHost(Homa scheme, Port uplink) {
        link = new PulledLink(uplink, this::sendOne);
        windowPackets = link.packetsIn(scheme.rttNanos);
        overcommitment = scheme.priorities.scheduledLevels();
    }

    /** The message may have something to send. */
    void offer(HomaMessage message) {
        if (!sendable.contains(message)) {
            sendable.add(message);
        }
        link.pull();
    }

    /** A packet of the message has come, or the message has changed otherwise. */
    void hear(HomaMessage message) {
        int place = incoming.indexOf(message);
        if (place >= 0) {
            incoming.remove(place);
        } else if (!message.needsGrants()) {
            return;
        }
        if (message.needsGrants()) {
            place = place < 0 ? incoming.size() : place;
            while (place > 0 && incoming.get(place - 1).missing() > message.missing()) {
                place--;
            }
            incoming.add(place, message);
        }
        grant();
    }

    /** The lowest levels are used first, so that a shorter message which comes later can pass what is queued. */
    private void grant() {
        granting.clear();
        for (int i = 0; i < incoming.size() && granting.size() < overcommitment; i++) {
            if (!isGrantingTo(incoming.get(i).sender)) {
                granting.add(incoming.get(i));
            }
        }
        for (int rank = 0; rank < granting.size(); rank++) {
            granting.get(rank).grant(HomaPriorities.LEVELS - granting.size() + rank);
        }
        if (incoming.removeIf(message -> !message.needsGrants())) {
            grant();
        }
    }

    private boolean isGrantingTo(HomaHost sender) {
        for (HomaMessage message : granting) {
            if (message.sender == sender) {
                return true;
            }
        }
        return false;
    }

    private boolean sendOne() {
        sendable.removeIf(message -> !message.canSend());
        HomaMessage best = null;
        for (HomaMessage message : sendable) {
            best = best == null || message.unsent() < best.unsent() ? message : best;
        }
        if (best != null) {
            best.sendNext();
        }
        return best != null;
    }
}
