// Everything but clock_ticks(), which the including file supplies.

// Without a branch, which BMv2 would run as two more tables.
bit<32> lesser(in bit<32> a, in bit<32> b) {
    return a - (a |-| b);
}

#include "parser.p4"
#include "checksums.p4"
#include "copies.p4"
#include "flow_rates.p4"
#include "holders.p4"
#include "routes.p4"
#include "virtual_queues.p4"
#include "../shared/fast_path.p4"
#include "../shared/flow_paths.p4"
#include "../shared/queues.p4"
#include "../shared/sources.p4"

// Step 1. A scheduled flow may have a path of its own. Everything else follows the route to its destination.
control ChoosePort(in headers_t hdr, inout metadata_t meta, inout standard_metadata_t std) {
    apply {
        if (meta.kind == KIND_FORWARD) {
            FlowPaths.apply(hdr, std.egress_spec, meta.label);
        }
        if (std.egress_spec == NO_PORT) {
            Routes.apply(hdr, meta.destination, meta.label, std.egress_spec);
        }
    }
}

// Step 2. The controller hears of flows' reports, of unknown senders, and of packets that have nowhere to go. A MERP
// packet that has passed a switch was looked at there.
control TellController(in headers_t hdr, inout metadata_t meta, inout standard_metadata_t std) {
    apply {
        if (std.egress_spec == NO_PORT) {
            meta.copy = COPY_UNROUTED;
        } else if (meta.kind < KIND_ANSWER || hdr.merp.hops == 0) {
            Sources.apply(hdr, meta.kind, std.ingress_port, meta.known_host, meta.copy);
        }
        if (meta.copy != COPY_NONE) {
            Copies.apply(hdr, meta, std.ingress_port);
        }
    }
}

// Step 3, for a sender's packets: the controller's rule at the first switch, and then this port's own verdict.
control RankPacket(inout headers_t hdr, inout metadata_t meta, inout standard_metadata_t std) {
    apply {
        if (hdr.merp.hops == 0) {
            FlowRates.apply(hdr);
        }
        FastPath.apply(hdr.merp, std.egress_spec, clock_ticks(hdr, std), meta.rank, meta.marking);
        if (hdr.merp.rank >= MARKABLE && hdr.merp.packet_type == TYPE_DATA) {
            VirtualQueues.apply(hdr, std.egress_spec, clock_ticks(hdr, std), meta.marking);
        }
    }
}

// Steps 3 and 4. MERP's packets get one of its three queues, and all others stay in queue 0.
control SendOn(inout headers_t hdr, inout metadata_t meta, inout standard_metadata_t std) {
    apply {
        if (std.egress_spec == NO_PORT || std.egress_spec == std.ingress_port) {
            mark_to_drop(std);
        } else if (meta.kind >= KIND_ANSWER) {
            if (meta.kind == KIND_FORWARD) {
                RankPacket.apply(hdr, meta, std);
            }
            Queues.apply(hdr, meta.rank, std.priority);
        }
    }
}

control MerpIngress(inout headers_t hdr, inout metadata_t meta, inout standard_metadata_t std) {
    @name(".port_rx") counter<port_t>(MAX_PORTS, CounterType.packets_and_bytes) port_rx;

    apply {
        port_rx.count(std.ingress_port);
        if (meta.kind >= KIND_ARP) {
            ChoosePort.apply(hdr, meta, std);
            TellController.apply(hdr, meta, std);
            SendOn.apply(hdr, meta, std);
        } else if (meta.kind == KIND_PACKET_OUT) {
            // The top bits name a queue, by which the controller finds out how many there are.
            std.priority = hdr.packet_out.egress_port[15:13];
            std.egress_spec = (port_t) hdr.packet_out.egress_port;
        } else if (meta.kind == KIND_PROBE) {
            meta.in_port = std.ingress_port;
            std.egress_spec = CPU_PORT;
        } else {
            mark_to_drop(std);
        }
    }
}

control MerpEgress(inout headers_t hdr, inout metadata_t meta, inout standard_metadata_t std) {
    @name(".port_tx") counter<port_t>(MAX_PORTS, CounterType.packets_and_bytes) port_tx;

    apply {
        port_tx.count(std.egress_port);
        if (std.egress_port == CPU_PORT) {
            hdr.packet_in = { (bit<16>) meta.in_port, meta.copy };
        }
    }
}

control NoVerification(inout headers_t hdr, inout metadata_t meta) {
    apply {}
}

V1Switch(FrameParser(), NoVerification(), MerpIngress(), MerpEgress(), UpdateChecksums(), FrameDeparser()) main;
