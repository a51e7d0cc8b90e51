// Incremental updates (RFC 1624), so a checksum that was wrong stays wrong. The parser has kept the complements of
// the old checksums and of the old values of all that a switch may rewrite.
control UpdateChecksums(inout headers_t hdr, inout metadata_t meta) {
    apply {
        update_checksum(meta.kind >= KIND_ANSWER,
            { meta.not_ipv4_checksum, 8w0xff, meta.not_dscp, 2w3, 8w0, hdr.ipv4.dscp, 2w0 },
            hdr.ipv4.checksum, HashAlgorithm.csum16);
        // In UDP zero means "no checksum", and a checksum that comes to zero is sent as all ones.
        update_checksum(meta.kind == KIND_FORWARD && hdr.udp.checksum != 0,
            { meta.not_udp_checksum, meta.not_rank_to_theta, hdr.merp.rank, hdr.merp.hops, hdr.merp.urgency,
                hdr.merp.asr_kbps, hdr.merp.esr_kbps, hdr.merp.theta_kbps },
            hdr.udp.checksum, HashAlgorithm.csum16);
        update_checksum(hdr.udp.checksum == 0 && meta.kind == KIND_FORWARD && meta.not_udp_checksum != 0xffff,
            { 16w0 }, hdr.udp.checksum, HashAlgorithm.csum16);
    }
}
