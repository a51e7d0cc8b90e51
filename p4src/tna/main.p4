// MERP for Tofino. It has been type-checked and nothing more: see docs/p4.md.
#include <core.p4>
#include <tna.p4>
#include "../shared/headers.p4"

bit<32> lesser(in bit<32> a, in bit<32> b) {
    return min(a, b);
}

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

// All that happens to a MERP packet once it has a port.
control Schedule(inout headers_t hdr, inout metadata_t meta, in port_t out_port, in bit<32> now_ticks,
        inout QueueId_t qid, inout bit<1> bypass_egress) {
    apply {
        if (meta.kind == KIND_FORWARD) {
            if (hdr.merp.hops == 0) {
                FlowRates.apply(hdr);
            }
            FastPath.apply(hdr.merp, out_port, now_ticks, meta.rank, meta.marking);
            if (hdr.merp.rank >= MARKABLE && hdr.merp.packet_type == TYPE_DATA) {
                meta.mark_depth = { meta.marking.depth };
                bypass_egress = 0;
            }
            if (hdr.udp.checksum != 0) {
                meta.update_udp = true;
            }
        }
        queue_t queue = 0;
        Queues.apply(hdr, meta.rank, queue);
        qid = (QueueId_t) queue;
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
    apply {
        port_t out_port = NO_PORT;
        label_t label = 0;
        meta.in_port = (bit<16>) intr.ingress_port;
        meta.session = COPY_SESSION;
        tm.bypass_egress = 1;
        if (meta.kind >= KIND_ARP) {
            if (meta.kind == KIND_FORWARD) {
                FlowPaths.apply(hdr, out_port, label);
            }
            if (out_port == NO_PORT) {
                Routes.apply(hdr, meta.destination, label, out_port);
            }
            if (out_port == NO_PORT) {
                meta.copy = COPY_UNROUTED;
            } else if (meta.kind < KIND_ANSWER || hdr.merp.hops == 0) {
                Sources.apply(hdr, meta.kind, intr.ingress_port, meta.known_host, meta.copy);
            }
            Copies.apply(hdr, meta.copy, deparser.mirror_type);
            // The chip drops a packet that is given no port.
            if (out_port != NO_PORT && out_port != intr.ingress_port) {
                tm.ucast_egress_port = out_port;
                if (meta.kind >= KIND_ANSWER) {
                    Schedule.apply(hdr, meta, out_port, parsed.global_tstamp[31:0], tm.qid, tm.bypass_egress);
                }
            }
        } else if (meta.kind == KIND_PACKET_OUT) {
            tm.qid = (QueueId_t) hdr.packet_out.egress_port[15:13];
            tm.ucast_egress_port = (port_t) hdr.packet_out.egress_port;
        } else if (meta.kind == KIND_PROBE) {
            deparser.mirror_type = MIRROR_TO_CONTROLLER;
        }
    }
}

Pipeline(FrameParser(), MerpIngress(), FrameDeparser(), MarkParser(), Marks(), MarkDeparser()) pipe;
Switch(pipe) main;
