// An era is 2^32 ns, or 4.3 s. Ticks count from its start, so they never wrap and never reach the sign bit.
struct instant_t {
    bit<16> era;
    bit<32> ticks;
}

// A register action takes only two operands from the packet, and P4Runtime cannot set its constants. So the hold times
// are fixed in ticks, and the controller sets the length of a tick.
const int<32> FIRST_HOLD_TICKS = 16;
const int<32> SECOND_HOLD_TICKS = 3 * FIRST_HOLD_TICKS;

// The chip shifts only by constants. With `tick_n`, a tick is 2^n ns.
#define TICK(n, label) @name(label) action tick_##n() { now.era = nanos[47:32]; now.ticks = nanos[31:0] >> n; }

control Clock(in bit<48> nanos, inout instant_t now) {
    TICK(6, ".tick_6")
    TICK(7, ".tick_7")
    TICK(8, ".tick_8")
    TICK(9, ".tick_9")
    TICK(10, ".tick_10")
    TICK(11, ".tick_11")
    TICK(12, ".tick_12")
    TICK(13, ".tick_13")
    TICK(14, ".tick_14")
    TICK(15, ".tick_15")
    TICK(16, ".tick_16")
    TICK(17, ".tick_17")
    TICK(18, ".tick_18")
    TICK(19, ".tick_19")

    // Has no entries: the controller sets its default action.
    @name(".clock") table clock {
        actions = {
            tick_6; tick_7; tick_8; tick_9; tick_10; tick_11; tick_12;
            tick_13; tick_14; tick_15; tick_16; tick_17; tick_18; tick_19;
        }
        default_action = tick_10;
    }

    apply {
        clock.apply();
    }
}
