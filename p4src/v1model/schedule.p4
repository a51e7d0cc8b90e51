// All that happens to a MERP packet once it has a port.
control Schedule(inout headers_t hdr, inout metadata_t meta, inout standard_metadata_t std) {
    FoldIpv4() fold_ipv4;
    FoldUdp() fold_udp;

    apply {
        if (meta.kind == KIND_FORWARD) {
            bit<32> now_ticks = clock_ticks(hdr, std);
            bit<16> checksum = hdr.udp.checksum;
            fold_udp.apply(hdr.merp, checksum);
            if (hdr.merp.hops == 0) {
                FlowRates.apply(hdr);
            }
            FastPath.apply(hdr.merp, std.egress_spec, now_ticks, meta.rank);
            fold_udp.apply(hdr.merp, checksum);
            // In UDP zero means "no checksum", and a sum of zero is sent as all ones.
            if (hdr.udp.checksum != 0) {
                hdr.udp.checksum = (checksum - 1) |+| 1;
            }
        }
        fold_ipv4.apply(hdr.ipv4);
        Queues.apply(hdr, meta.rank, std.priority);
        fold_ipv4.apply(hdr.ipv4);
    }
}
