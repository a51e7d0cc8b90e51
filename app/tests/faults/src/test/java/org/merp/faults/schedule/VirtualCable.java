package org.merp.faults.schedule;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.merp.core.flow.Priority;
import org.merp.core.network.Link;
import org.merp.sim.engine.Clock;

/** One direction of a link, with the testbed's queues: discovery first, and then three by DSCP. */
final class VirtualCable {
    /** Something that happens to frames on their way. It passes each on any number of times, now or later. */
    interface Impairment {
        void carry(VirtualFrame frame, Consumer<VirtualFrame> onwards);
    }

    private static final int BUFFER_FRAMES = 100;

    final Link link;
    final List<Impairment> impairments = new ArrayList<>();

    /** How many faults are holding it down. */
    int cuts;

    private final Clock clock;
    private final Consumer<VirtualFrame> farEnd;
    private final List<Queue<VirtualFrame>> queues =
            Stream.<Queue<VirtualFrame>>generate(ArrayDeque::new).limit(4).toList();
    private boolean busy;

    VirtualCable(Clock clock, Link link, Consumer<VirtualFrame> farEnd) {
        this.clock = clock;
        this.link = link;
        this.farEnd = farEnd;
    }

    void send(VirtualFrame frame) {
        Queue<VirtualFrame> queue = queues.get(queueOf(frame));
        if (queue.size() < BUFFER_FRAMES) {
            queue.add(frame);
        }
        if (!busy) {
            sendNext();
        }
    }

    private void sendNext() {
        busy = false;
        for (Queue<VirtualFrame> queue : queues) {
            VirtualFrame frame = queue.poll();
            if (frame != null) {
                busy = true;
                clock.after((long) link.transmitNanos(frame.bytes().length - VirtualFrame.ETHERNET_BYTES), () -> {
                    sendNext();
                    carry(frame, 0);
                });
                return;
            }
        }
    }

    private void carry(VirtualFrame frame, int stage) {
        if (stage < impairments.size()) {
            impairments.get(stage).carry(frame, passed -> carry(passed, stage + 1));
        } else if (cuts == 0) {
            farEnd.accept(frame);
        }
    }

    private static int queueOf(VirtualFrame frame) {
        if (!frame.isDatagram()) {
            return 0;
        }
        return frame.dscp() == Priority.LOW.dscp() ? 3 : frame.dscp() == Priority.MIDDLE.dscp() ? 2 : 1;
    }
}
