// Each control folds a checksum with the words that a switch may rewrite. Run before the rewrite, it takes the old
// words out of the checksum; run after, it puts the new ones in (RFC 1624). So a checksum that was wrong stays wrong.

control FoldIpv4(inout ipv4_t ipv4) {
    apply {
        hash(ipv4.checksum, HashAlgorithm.csum16, 16w0, { ipv4.checksum, ipv4.version_ihl, ipv4.dscp, ipv4.ecn },
            32w0x10000);
    }
}

control FoldUdp(in merp_t merp, inout bit<16> checksum) {
    apply {
        hash(checksum, HashAlgorithm.csum16, 16w0,
            { checksum, merp.rank, merp.hops, merp.asr_kbps, merp.esr_kbps, merp.theta_kbps }, 32w0x10000);
    }
}
