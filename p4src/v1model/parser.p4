const port_t CPU_PORT = 255;
const bit<8> KEPT_IN_COPIES = 1;

// v1model starts every packet with all of these at zero.
struct metadata_t {
    kind_t kind;
    bit<32> destination;
    label_t label;
    bool known_host;
    bit<8> rank;
    marking_t marking;
    bit<16> not_ipv4_checksum;
    bit<6> not_dscp;
    bit<16> not_udp_checksum;
    bit<144> not_rank_to_theta;
    @field_list(KEPT_IN_COPIES)
    copy_t copy;
    @field_list(KEPT_IN_COPIES)
    port_t in_port;
}

// A packet that ends early keeps the kind that it had reached, and its bytes.
parser FrameParser(packet_in packet, out headers_t hdr, inout metadata_t meta, inout standard_metadata_t std) {
    state start {
        std.egress_spec = NO_PORT;
        transition select(std.ingress_port) {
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
        meta.kind = KIND_IPV4;
        meta.destination = hdr.ipv4.destination;
        transition select(hdr.ipv4.version_ihl, hdr.ipv4.fragment, hdr.ipv4.protocol) {
            (IPV4_NO_OPTIONS, 0 &&& IPV4_FRAGMENT_BITS, PROTOCOL_UDP): udp;
            (IPV4_NO_OPTIONS, 0 &&& IPV4_FRAGMENT_BITS, PROTOCOL_TCP): tcp;
            default: accept;
        }
    }

    state tcp {
        packet.extract(hdr.udp);
        transition accept;
    }

    state udp {
        packet.extract(hdr.udp);
        transition select(hdr.udp.length) {
            0 .. UDP_LENGTH_BELOW_MERP: accept;
            default: merp;
        }
    }

    state merp {
        meta.not_ipv4_checksum = ~hdr.ipv4.checksum;
        meta.not_dscp = ~hdr.ipv4.dscp;
        meta.not_udp_checksum = ~hdr.udp.checksum;
        meta.not_rank_to_theta = ~(bit<144>) packet.lookahead<bit<224>>();
        packet.extract(hdr.merp);
        transition select(hdr.merp.magic, hdr.merp.packet_type) {
            (MERP_MAGIC, TYPE_SYN .. TYPE_FIN): merp_forward;
            (MERP_MAGIC, TYPE_SYNACK .. TYPE_BOOST): merp_answer;
            default: accept;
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
}

control FrameDeparser(packet_out packet, in headers_t hdr) {
    apply {
        packet.emit(hdr.packet_in);
        packet.emit(hdr.ethernet);
        packet.emit(hdr.arp);
        packet.emit(hdr.ipv4);
        packet.emit(hdr.udp);
        packet.emit(hdr.merp);
    }
}
