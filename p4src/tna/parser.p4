// The chip's PCIe port, which p4src/compile defines.
const port_t CPU_PORT = PCIE_PORT;
const MirrorType_t MIRROR_TO_CONTROLLER = 1;

// Goes in front of a packet that egress may mark.
header mark_depth_t {
    bit<32> cells;
}

struct metadata_t {
    kind_t kind;
    bit<32> destination;
    label_t label;
    port_t out_port;
    instant_t now;
    bool known_host;
    bit<8> rank;
    marking_t marking;
    mark_depth_t mark_depth;
    bool ipv4_damaged;
    bit<16> udp_residual;
    bool update_ipv4;
    bool update_udp;
    copy_t copy;
    bit<16> in_port;
    MirrorId_t session;
}

// The chip's parser cannot overwrite a field, so each path sets the kind once, at its end.
parser FrameParser(packet_in packet, out headers_t hdr, out metadata_t meta, out ingress_intrinsic_metadata_t intr) {
    Checksum() ipv4_checksum;
    Checksum() udp_checksum;

    state start {
        packet.extract(intr);
        packet.advance(PORT_METADATA_SIZE);
        meta.out_port = NO_PORT;
        transition select(intr.ingress_port) {
            CPU_PORT: from_controller;
            default: ethernet;
        }
    }

    state from_controller {
        packet.extract(hdr.packet_out);
        meta.kind = KIND_PACKET_OUT;
        transition accept;
    }

    state ethernet {
        packet.extract(hdr.ethernet);
        transition select(hdr.ethernet.ethertype) {
            ETHERTYPE_IPV4: ipv4;
            ETHERTYPE_ARP: arp;
            ETHERTYPE_LLDP: probe;
            ETHERTYPE_BDDP: probe;
            default: accept;
        }
    }

    state probe {
        meta.kind = KIND_PROBE;
        transition accept;
    }

    state arp {
        packet.extract(hdr.arp);
        meta.kind = KIND_ARP;
        meta.destination = hdr.arp.target;
        transition accept;
    }

    state ipv4 {
        packet.extract(hdr.ipv4);
        ipv4_checksum.add(hdr.ipv4);
        meta.ipv4_damaged = ipv4_checksum.verify();
        meta.destination = hdr.ipv4.destination;
        transition select(hdr.ipv4.version_ihl, hdr.ipv4.fragment, hdr.ipv4.protocol) {
            (IPV4_NO_OPTIONS, 0 &&& IPV4_FRAGMENT_BITS, PROTOCOL_UDP): udp;
            (IPV4_NO_OPTIONS, 0 &&& IPV4_FRAGMENT_BITS, PROTOCOL_TCP): tcp;
            default: other;
        }
    }

    state tcp {
        packet.extract(hdr.udp);
        transition other;
    }

    state udp {
        packet.extract(hdr.udp);
        udp_checksum.subtract({ hdr.udp.checksum });
        transition select(hdr.udp.length) {
            0 .. UDP_LENGTH_BELOW_MERP: other;
            default: merp;
        }
    }

    // A state can match on 32 bits, so the magic and the type take one each.
    state merp {
        transition select(packet.lookahead<bit<32>>()) {
            MERP_MAGIC: merp_type;
            default: other;
        }
    }

    state merp_type {
        packet.extract(hdr.merp);
        udp_checksum.subtract({ hdr.merp.rank, hdr.merp.hops, hdr.merp.urgency, hdr.merp.asr_kbps,
            hdr.merp.esr_kbps, hdr.merp.theta_kbps });
        udp_checksum.subtract_all_and_deposit(meta.udp_residual);
        transition select(hdr.merp.packet_type) {
            TYPE_SYN .. TYPE_FIN: merp_forward;
            TYPE_SYNACK .. TYPE_BOOST: merp_answer;
            default: other;
        }
    }

    state merp_forward {
        meta.kind = KIND_FORWARD;
        transition accept;
    }

    state merp_answer {
        meta.kind = KIND_ANSWER;
        transition accept;
    }

    state other {
        meta.kind = KIND_IPV4;
        transition accept;
    }
}
