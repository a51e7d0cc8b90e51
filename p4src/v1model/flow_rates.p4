// The controller's caps on a flow's rates. Every scheduled flow has an entry at its first switch, which counts it.
control FlowRates(inout headers_t hdr) {
    @name(".flow_counter") direct_counter(CounterType.packets_and_bytes) flow_counter;

    @name(".cap_rates") action cap_rates(bit<32> asr_kbps, bit<32> esr_kbps) {
        hdr.merp.asr_kbps = lesser(hdr.merp.asr_kbps, asr_kbps);
        hdr.merp.esr_kbps = lesser(hdr.merp.esr_kbps, esr_kbps);
    }

    // For policies under which the controller orders the flows, and not their senders. The label stays theirs.
    @name(".cap_and_order") action cap_and_order(bit<32> asr_kbps, bit<32> esr_kbps, bit<32> urgency) {
        cap_rates(asr_kbps, esr_kbps);
        hdr.merp.urgency[31:8] = urgency[31:8];
    }

    // How the controller's order reaches a flow: the receiver echoes the lowered rates, and the sender obeys them.
    @name(".flow_rates") table flow_rates {
        key = {
            hdr.ipv4.source : exact @name("source_ip");
            hdr.ipv4.destination : exact @name("destination_ip");
            hdr.udp.source : exact @name("source_port");
            hdr.udp.destination : exact @name("destination_port");
        }
        actions = { cap_rates; cap_and_order; @defaultonly NoAction; }
        const default_action = NoAction;
        counters = flow_counter;
        size = MAX_FLOWS;
    }

    apply {
        flow_rates.apply();
    }
}
