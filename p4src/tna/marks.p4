// Egress, which marks DATA by the depth of the real queue. Only markable DATA and mirrored copies get here.
struct mark_metadata_t {
    mark_depth_t mark_depth;
    bit<16> udp_residual;
    bool update_udp;
}

parser MarkParser(packet_in packet, out headers_t hdr, out mark_metadata_t meta, out egress_intrinsic_metadata_t intr) {
    Checksum() udp_checksum;

    // A copy already begins with its packet-in header.
    state start {
        packet.extract(intr);
        transition select(intr.egress_port) {
            CPU_PORT: accept;
            default: markable;
        }
    }

    state markable {
        packet.extract(meta.mark_depth);
        packet.extract(hdr.ethernet);
        packet.extract(hdr.ipv4);
        packet.extract(hdr.udp);
        udp_checksum.subtract({ hdr.udp.checksum });
        packet.extract(hdr.merp);
        udp_checksum.subtract({ hdr.merp.rank, hdr.merp.hops });
        udp_checksum.subtract_all_and_deposit(meta.udp_residual);
        transition accept;
    }
}

@pa_auto_init_metadata
control Marks(inout headers_t hdr, inout mark_metadata_t meta, in egress_intrinsic_metadata_t intr,
        in egress_intrinsic_metadata_from_parser_t parsed, inout egress_intrinsic_metadata_for_deparser_t deparser,
        inout egress_intrinsic_metadata_for_output_port_t port) {
    bit<32> excess;

    // The chip cannot branch on which of two fields is greater. Outside actions, the compiler would fold these into
    // the condition.
    @hidden action read_depth() {
        excess = (bit<32>) intr.enq_qdepth;
    }

    @hidden action subtract_mark_depth() {
        excess = excess |-| meta.mark_depth.cells;
    }

    apply {
        read_depth();
        subtract_mark_depth();
        if (hdr.merp.isValid() && excess != 0) {
            hdr.merp.rank = hdr.merp.rank | MARKED;
            if (hdr.udp.checksum != 0) {
                meta.update_udp = true;
            }
        }
    }
}

control MarkDeparser(packet_out packet, inout headers_t hdr, in mark_metadata_t meta,
        in egress_intrinsic_metadata_for_deparser_t deparser) {
    Checksum() udp_checksum;

    apply {
        if (meta.update_udp) {
            hdr.udp.checksum = udp_checksum.update(data = { hdr.merp.rank, hdr.merp.hops, meta.udp_residual },
                zeros_as_ones = true);
        }
        packet.emit(hdr.ethernet);
        packet.emit(hdr.ipv4);
        packet.emit(hdr.udp);
        packet.emit(hdr.merp);
    }
}
