// The controller's caps on a flow's rates, and its counter.
control FlowRates(inout headers_t hdr) {
    @name(".flow_counter") DirectCounter<bit<64>>(CounterType_t.PACKETS_AND_BYTES) flow_counter;

    @name(".cap_rates") action cap_rates(bit<32> asr_kbps, bit<32> esr_kbps) {
        hdr.merp.asr_kbps = lesser(hdr.merp.asr_kbps, asr_kbps);
        hdr.merp.esr_kbps = lesser(hdr.merp.esr_kbps, esr_kbps);
        flow_counter.count();
    }

    // For policies under which the controller orders the flows, and not their senders. The label stays theirs.
    @name(".cap_and_order") action cap_and_order(bit<32> asr_kbps, bit<32> esr_kbps, bit<32> urgency) {
        cap_rates(asr_kbps, esr_kbps);
        hdr.merp.urgency[31:8] = urgency[31:8];
    }

    @id(9908896) @name(".flow_rates") table flow_rates {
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
