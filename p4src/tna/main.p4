// MERP for Tofino. It is compiled for the chip, but has never run on one: see docs/tofino.md.
#include <core.p4>
#if __TARGET_TOFINO__ == 2
#include <t2na.p4>
#else
#include <tna.p4>
#endif
#include "../shared/headers.p4"

// The compilers derive different ids from one name. So each table that both programs have carries an @id, the one that
// BMv2's compiler derives, and controllers write the same rows to both.

// A function's result would take a stage of its own.
#define lesser(a, b) min(a, b)

#include "clock.p4"
#include "parser.p4"
#include "deparser.p4"
#include "copies.p4"
#include "flow_rates.p4"
#include "holders.p4"
#include "marks.p4"
#include "routes.p4"
#include "../shared/fast_path.p4"
#include "../shared/flow_paths.p4"
#include "../shared/queues.p4"
#include "../shared/sources.p4"

// Controllers name the CPU port by this number in a packet-out, as on BMv2. The chip has no such port.
const port_t BACK_TO_CONTROLLER = 255;

// All that happens to a MERP packet once it has a port.
control Schedule(inout headers_t hdr, inout metadata_t meta, inout ingress_intrinsic_metadata_for_tm_t tm) {
    apply {
        if (meta.kind == KIND_FORWARD) {
            if (hdr.merp.hops == 0) {
                FlowRates.apply(hdr);
            }
            // Ranking never makes a packet markable, so this need not wait for it.
            if (hdr.merp.rank >= MARKABLE && hdr.merp.packet_type == TYPE_DATA) {
                meta.mark_depth.setValid();
                tm.bypass_egress = 0;
            }
            FastPath.apply(hdr.merp, meta.out_port, meta.now, meta.rank, meta.marking);
            meta.mark_depth.cells = meta.marking.depth;
            if (hdr.udp.checksum != 0) {
                meta.update_udp = true;
            }
        }
        Queues.apply(hdr, meta.rank, tm.qid[2:0]);
        // A checksum that was wrong is not put right.
        if (!meta.ipv4_damaged) {
            meta.update_ipv4 = true;
        }
    }
}

// The annotation starts every packet's metadata at zero.
@pa_auto_init_metadata
control MerpIngress(inout headers_t hdr, inout metadata_t meta, in ingress_intrinsic_metadata_t intr,
        in ingress_intrinsic_metadata_from_parser_t parsed, inout ingress_intrinsic_metadata_for_deparser_t deparser,
        inout ingress_intrinsic_metadata_for_tm_t tm) {
    @name(".port_rx") Counter<bit<64>, port_t>(MAX_PORTS, CounterType_t.PACKETS_AND_BYTES) port_rx;

    // Most packets bypass egress, so they are counted as they are given their port.
    @name(".port_tx") Counter<bit<64>, port_t>(MAX_PORTS, CounterType_t.PACKETS_AND_BYTES) port_tx;

    apply {
        meta.in_port = (bit<16>) intr.ingress_port;
        meta.session = COPY_SESSION;
        tm.bypass_egress = 1;
        port_rx.count(intr.ingress_port);
        if (meta.kind >= KIND_ARP) {
            Clock.apply(parsed.global_tstamp, meta.now);
            if (meta.kind == KIND_FORWARD) {
                FlowPaths.apply(hdr, meta.out_port, meta.label);
            }
            // Before the route is known, so that the two share stages.
            if (meta.kind < KIND_ANSWER || hdr.merp.hops == 0) {
                Sources.apply(hdr, meta.kind, intr.ingress_port, meta.known_host, meta.copy);
            }
            Routes.apply(hdr, meta.destination, meta.label, meta.out_port);
            // The chip drops a packet that is given no port.
            if (meta.out_port == NO_PORT) {
                meta.copy = COPY_UNROUTED;
            } else if (meta.out_port != intr.ingress_port) {
                tm.ucast_egress_port = meta.out_port;
                port_tx.count(meta.out_port);
                if (meta.kind >= KIND_ANSWER) {
                    Schedule.apply(hdr, meta, tm);
                }
            }
            Copies.apply(hdr, meta.copy, deparser.mirror_type);
        } else if (meta.kind == KIND_PACKET_OUT) {
            tm.qid[2:0] = hdr.packet_out.egress_port[15:13];
            if (hdr.packet_out.egress_port[8:0] == BACK_TO_CONTROLLER) {
                hdr.packet_in = { (bit<16>) BACK_TO_CONTROLLER, COPY_NONE };
                tm.ucast_egress_port = CPU_PORT;
            } else {
                tm.ucast_egress_port = hdr.packet_out.egress_port[8:0];
            }
        } else if (meta.kind == KIND_PROBE) {
            deparser.mirror_type = MIRROR_TO_CONTROLLER;
        }
    }
}

Pipeline(FrameParser(), MerpIngress(), FrameDeparser(), MarkParser(), Marks(), MarkDeparser()) pipe;
Switch(pipe) main;
