typedef bit<32> instant_t;

// Each lane's first-flow and second-flow: a strength in the upper word, and the time last seen in the lower.
// `rank` comes in as RANK_FIRST. BMv2 runs ingress on one thread, so a read and its write are atomic.
control Holders(in merp_t merp, in port_lane_t lane, in bit<32> now_ticks, in bit<32> first_hold,
        in bit<32> second_hold, inout bit<8> rank) {
    @name(".first_holders") register<bit<64>, port_lane_t>(MAX_LANES) first;
    @name(".second_holders") register<bit<64>, port_lane_t>(MAX_LANES) second;

    apply {
        bit<32> strength = merp.urgency ^ LEAST_URGENT;
        bit<64> holder;
        first.read(holder, lane);
        if (strength >= holder[63:32] || now_ticks - holder[31:0] > first_hold) {
            // A flow that lost upstream cannot fill this link, so it must not hold others back.
            if (merp.rank == RANK_FIRST && merp.flags & (FLAG_CLAIM | FLAG_RELEASE) == FLAG_CLAIM) {
                first.write(lane, strength ++ now_ticks);
            } else if (merp.rank == RANK_FIRST && merp.flags & FLAG_CLAIM != 0) {
                first.write(lane, 0);
            } else {
                rank = RANK_PASSING;
            }
        } else {
            second.read(holder, lane);
            rank = RANK_REST;
            if (strength >= holder[63:32] || now_ticks - holder[31:0] > second_hold) {
                second.write(lane, strength ++ now_ticks);
                rank = RANK_SECOND;
            }
        }
    }
}
