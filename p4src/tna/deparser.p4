control FrameDeparser(packet_out packet, inout headers_t hdr, in metadata_t meta,
        in ingress_intrinsic_metadata_for_deparser_t deparser) {
    Mirror() mirror;
    Checksum() ipv4_checksum;
    Checksum() udp_checksum;

    apply {
        if (deparser.mirror_type == MIRROR_TO_CONTROLLER) {
            mirror.emit<packet_in_t>(meta.session, { meta.in_port, meta.copy });
        }
        if (meta.update_ipv4) {
            hdr.ipv4.checksum = ipv4_checksum.update({ hdr.ipv4.version_ihl, hdr.ipv4.dscp, hdr.ipv4.ecn,
                hdr.ipv4.length_id, hdr.ipv4.fragment, hdr.ipv4.ttl, hdr.ipv4.protocol, hdr.ipv4.source,
                hdr.ipv4.destination });
        }
        if (meta.update_udp) {
            hdr.udp.checksum = udp_checksum.update(data = { hdr.merp.rank, hdr.merp.hops, hdr.merp.urgency,
                hdr.merp.asr_kbps, hdr.merp.esr_kbps, hdr.merp.theta_kbps, meta.udp_residual }, zeros_as_ones = true);
        }
        packet.emit(hdr.packet_in);
        packet.emit(meta.mark_depth);
        packet.emit(hdr.ethernet);
        packet.emit(hdr.arp);
        packet.emit(hdr.ipv4);
        packet.emit(hdr.udp);
        packet.emit(hdr.merp);
    }
}
