struct holder_t {
    bit<32> strength;
    bit<32> seen_ticks;
}

// Signed, since a packet from another port may carry a slightly earlier time than the holder's.
#define YIELDS(holder, hold) strength >= holder.strength || (int<32>) now.ticks - (int<32>) holder.seen_ticks > hold

// Each lane's first-flow and second-flow. A packet runs at most one action on each register. The Java model of this
// control is TofinoHolders. The profile's hold times go unused: see Clock.
//
// An action has two comparisons, so it cannot also ask whether the clock has wrapped. A lane's first packet of each era
// therefore empties both holders, and every time that is compared is of the present era.
control Holders(in merp_t merp, in port_lane_t lane, in instant_t now, in bit<32> profile_first_hold,
        in bit<32> profile_second_hold, inout bit<8> rank) {
    bit<32> strength;
    @name(".eras") Register<bit<16>, port_lane_t>(MAX_LANES, 0) eras;
    @name(".first_holders") Register<holder_t, port_lane_t>(MAX_LANES, { 0, 0 }) first;
    @name(".second_holders") Register<holder_t, port_lane_t>(MAX_LANES, { 0, 0 }) second;

    RegisterAction<bit<16>, port_lane_t, bit<1>>(eras) enter_era = {
        void apply(inout bit<16> era, out bit<1> is_new) {
            is_new = 0;
            if (era != now.era) {
                is_new = 1;
            }
            era = now.era;
        }
    };

    RegisterAction<holder_t, port_lane_t, bit<1>>(first) clear_first = {
        void apply(inout holder_t holder) {
            holder.strength = 0;
        }
    };

    RegisterAction<holder_t, port_lane_t, bit<1>>(first) ask_first = {
        void apply(inout holder_t holder, out bit<1> won) {
            won = 0;
            if (YIELDS(holder, FIRST_HOLD_TICKS)) {
                won = 1;
            }
        }
    };

    RegisterAction<holder_t, port_lane_t, bit<1>>(first) claim_first = {
        void apply(inout holder_t holder, out bit<1> won) {
            won = 0;
            if (YIELDS(holder, FIRST_HOLD_TICKS)) {
                holder.strength = strength;
                holder.seen_ticks = now.ticks;
                won = 1;
            }
        }
    };

    RegisterAction<holder_t, port_lane_t, bit<1>>(first) release_first = {
        void apply(inout holder_t holder, out bit<1> won) {
            won = 0;
            if (YIELDS(holder, FIRST_HOLD_TICKS)) {
                holder.strength = 0;
                won = 1;
            }
        }
    };

    RegisterAction<holder_t, port_lane_t, bit<1>>(second) clear_second = {
        void apply(inout holder_t holder) {
            holder.strength = 0;
        }
    };

    RegisterAction<holder_t, port_lane_t, bit<1>>(second) claim_second = {
        void apply(inout holder_t holder, out bit<1> won) {
            won = 0;
            if (YIELDS(holder, SECOND_HOLD_TICKS)) {
                holder.strength = strength;
                holder.seen_ticks = now.ticks;
                won = 1;
            }
        }
    };

    // An action of its own, since one that indexes a register by a field can take no large constant.
    @hidden action weigh() {
        strength = merp.urgency ^ LEAST_URGENT;
    }

    apply {
        weigh();
        bit<1> is_new_era = enter_era.execute(lane);
        if (is_new_era == 1) {
            clear_first.execute(lane);
            clear_second.execute(lane);
            rank = RANK_PASSING;
        } else {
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
}
