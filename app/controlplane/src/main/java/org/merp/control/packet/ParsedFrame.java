package org.merp.control.packet;

import org.merp.core.flow.FlowKey;
import org.merp.transport.wire.Header;

/** A frame that a switch sent to the controller, parsed. */
public interface ParsedFrame {
    /** One of this controller's link probes, with the switch and port that it left by. */
    final class Probe implements ParsedFrame {
        private final long switchId;
        private final int port;
        private final boolean broadcast;

        public Probe(long switchId, int port) {
            this(switchId, port, false);
        }

        Probe(long switchId, int port, boolean broadcast) {
            this.broadcast = broadcast;
            this.switchId = switchId;
            this.port = port;
        }

        public long switchId() {
            return switchId;
        }

        public int port() {
            return port;
        }

        /** Whether it came in the form that crosses bridges. */
        public boolean broadcast() {
            return broadcast;
        }
    }

    /** An ARP or IPv4 packet. For ARP the addresses are the sender's and the target's. */
    final class Traffic implements ParsedFrame {
        private final long sourceMac;
        private final int sourceIp;
        private final int destinationIp;

        public Traffic(long sourceMac, int sourceIp, int destinationIp) {
            this.sourceMac = sourceMac;
            this.sourceIp = sourceIp;
            this.destinationIp = destinationIp;
        }

        public long sourceMac() {
            return sourceMac;
        }

        public int sourceIp() {
            return sourceIp;
        }

        public int destinationIp() {
            return destinationIp;
        }
    }

    /** A flow's SYN, DET or FIN, marked for the controller. The name is empty but in a SYN. */
    final class Report implements ParsedFrame {
        private final Traffic traffic;
        private final long destinationMac;
        private final FlowKey key;
        private final Header header;
        private final String name;

        public Report(Traffic traffic, long destinationMac, FlowKey key, Header header, String name) {
            this.traffic = traffic;
            this.destinationMac = destinationMac;
            this.key = key;
            this.header = header;
            this.name = name;
        }

        public Traffic traffic() {
            return traffic;
        }

        public long destinationMac() {
            return destinationMac;
        }

        public FlowKey key() {
            return key;
        }

        public Header header() {
            return header;
        }

        public String name() {
            return name;
        }
    }

    /** Well formed, but of no interest: another protocol, or somebody else's LLDP. */
    final class Foreign implements ParsedFrame {}

    /** Cut short, or marked as a report without being one. */
    final class Malformed implements ParsedFrame {}
}
