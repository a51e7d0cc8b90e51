struct holder_t {
    bit<32> strength;
    bit<32> seen_ticks;
}

// Each lane's first-flow and second-flow. A packet runs at most one action on each register.
//
// An action takes two operands from the packet, here its strength and the time. So the hold times cannot come from
// the port's profile: they are register parameters, in nanoseconds, and the same for all ports.
control Holders(in merp_t merp, in port_lane_t lane, in bit<32> now_ticks, in bit<32> profile_first_hold,
        in bit<32> profile_second_hold, inout bit<8> rank) {
    bit<32> strength = merp.urgency ^ LEAST_URGENT;
    @name(".first_holders") Register<holder_t, port_lane_t>(MAX_LANES, { 0, 0 }) first;
    @name(".second_holders") Register<holder_t, port_lane_t>(MAX_LANES, { 0, 0 }) second;
    @name(".first_hold") RegisterParam<bit<32>>(10000) first_hold;
    @name(".second_hold") RegisterParam<bit<32>>(30000) second_hold;

    RegisterAction<holder_t, port_lane_t, bit<1>>(first) ask_first = {
        void apply(inout holder_t holder, out bit<1> won) {
            won = 0;
            if (strength >= holder.strength || now_ticks - holder.seen_ticks > first_hold.read()) {
                won = 1;
            }
        }
    };

    RegisterAction<holder_t, port_lane_t, bit<1>>(first) claim_first = {
        void apply(inout holder_t holder, out bit<1> won) {
            won = 0;
            if (strength >= holder.strength || now_ticks - holder.seen_ticks > first_hold.read()) {
                holder.strength = strength;
                holder.seen_ticks = now_ticks;
                won = 1;
            }
        }
    };

    RegisterAction<holder_t, port_lane_t, bit<1>>(first) release_first = {
        void apply(inout holder_t holder, out bit<1> won) {
            won = 0;
            if (strength >= holder.strength || now_ticks - holder.seen_ticks > first_hold.read()) {
                holder.strength = 0;
                won = 1;
            }
        }
    };

    RegisterAction<holder_t, port_lane_t, bit<1>>(second) claim_second = {
        void apply(inout holder_t holder, out bit<1> won) {
            won = 0;
            if (strength >= holder.strength || now_ticks - holder.seen_ticks > second_hold.read()) {
                holder.strength = strength;
                holder.seen_ticks = now_ticks;
                won = 1;
            }
        }
    };

    apply {
        bit<1> is_first;
        if (merp.rank != RANK_FIRST || merp.flags & FLAG_CLAIM == 0) {
            is_first = ask_first.execute(lane);
            rank = RANK_PASSING;
        } else if (merp.flags & FLAG_RELEASE == 0) {
            is_first = claim_first.execute(lane);
        } else {
            is_first = release_first.execute(lane);
        }
        if (is_first == 0) {
            bit<1> is_second = claim_second.execute(lane);
            if (is_second == 1) {
                rank = RANK_SECOND;
            } else {
                rank = RANK_REST;
            }
        }
    }
}
