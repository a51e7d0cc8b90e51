// Ranks a sender's packet at its egress port, and writes the outcome into its header. The Java model of this control
// is FastPathPort. The target supplies instant_t, Holders and lesser().
control FastPath(inout merp_t merp, in port_t out_port, in instant_t now, inout bit<8> rank,
        inout marking_t marking) {
    bit<32> first_hold;
    bit<32> second_hold;
    bit<32> asr;
    bit<32> second_asr;
    bit<32> rest_asr;
    bit<32> theta;
    lane_t lane;
    Holders() holders;

    @name(".set_profile") action set_profile(bit<32> first_hold_ticks, bit<32> second_hold_ticks,
            bit<32> first_kbps, bit<32> second_kbps, bit<32> rest_kbps, bit<32> theta_kbps,
            bit<32> mark_depth, bit<32> mark_drain, bit<8> lane_mask) {
        first_hold = first_hold_ticks;
        second_hold = second_hold_ticks;
        asr = first_kbps;
        second_asr = second_kbps;
        rest_asr = rest_kbps;
        theta = theta_kbps;
        marking = { mark_depth, mark_drain };
        lane = (lane_t) (merp.urgency[7:0] & lane_mask);
    }

    // A switch cannot divide, and ports differ in speed. So each port has its rates and hold times ready made.
    @id(5060899) @name(".port_profiles") table port_profiles {
        key = { out_port : exact @name("port"); }
        actions = { set_profile; }
        // A port without a profile limits and marks nothing.
        const default_action = set_profile(0, 0, 0xffffffff, 0xffffffff, 0xffffffff, 0xffffffff, 0xffffffff,
            0xffffffff, 0);
        size = MAX_PORTS;
    }

    apply {
        port_profiles.apply();
        if (merp.packet_type != TYPE_FIN && merp.rank < MARKABLE) {
            holders.apply(merp, out_port ++ lane, now, first_hold, second_hold, rank);
        }
        if (rank == RANK_REST) {
            asr = rest_asr;
            merp.rank = RANK_REST;
        } else if (rank == RANK_SECOND) {
            asr = second_asr;
            if (merp.rank == RANK_FIRST) {
                merp.rank = RANK_SECOND;
            }
        }
        merp.hops = merp.hops |+| 1;
        merp.asr_kbps = lesser(merp.asr_kbps, asr);
        merp.theta_kbps = lesser(merp.theta_kbps, theta);
    }
}
