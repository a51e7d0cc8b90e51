package org.merp.transport.pipeline;

import org.merp.core.flow.Priority;
import org.merp.core.flow.Rank;
import org.merp.transport.wire.PacketType;
import org.merp.transport.wire.SizeClass;

/** The contents of the switch's queue table. */
public enum QueueMap {
    /**
     * A packet stays in the queue that it was put in, so a flow that loses for an instant could wait behind the whole
     * of a longer one. That is why a flow's size class counts as well as its rank: one step down for a loser, from a
     * start that is higher the less the flow has left.
     */
    DEFAULT {
        @Override
        public Priority queue(PacketType type, SizeClass size, Rank rank, boolean passing) {
            if ((type != PacketType.DATA && type != PacketType.DET) || size == SizeClass.TINY) {
                return Priority.HIGH;
            }
            // A DET that is not marked tiny is a sweeper: it goes behind any data of its class.
            boolean wins = type == PacketType.DATA && rank == Rank.FIRST;
            if (size != SizeClass.LONG) {
                // Any number of flows may be passing, and they would fill the queue that tiny flows depend on.
                return wins && !passing ? Priority.HIGH : Priority.MIDDLE;
            }
            return wins ? Priority.MIDDLE : Priority.LOW;
        }
    },

    /** The paper's Table 2, which goes by type alone. */
    PAPER {
        @Override
        public Priority queue(PacketType type, SizeClass size, Rank rank, boolean passing) {
            switch (type) {
                case SYN:
                case SYNACK:
                case BOOST:
                    return Priority.HIGH;
                case DET:
                case DETACK:
                    return Priority.LOW;
                default:
                    return Priority.MIDDLE;
            }
        }
    };

    /**
     * The queue for a packet that has this rank at this port.
     *
     * @param passing whether it ranks first without taking the holder
     */
    public abstract Priority queue(PacketType type, SizeClass size, Rank rank, boolean passing);

    /** The same, for a packet that takes the holder if it ranks first. */
    public Priority queue(PacketType type, SizeClass size, Rank rank) {
        return queue(type, size, rank, false);
    }
}
