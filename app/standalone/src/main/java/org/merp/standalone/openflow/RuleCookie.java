package org.merp.standalone.openflow;

import java.util.Arrays;
import java.util.Optional;
import org.merp.dataplane.openflow.OpenFlowRule;
import org.projectfloodlight.openflow.types.U64;

/** The kinds of flow-table entry, told apart by their cookies. The upper half is "MRP" and the pipeline's version. */
enum RuleCookie {
    FIXED(1),
    /** Sends the controller a copy of a packet that has been forwarded. */
    COPY(2),
    TRUNK(3),
    HOST(4),
    ROUTE(5),
    ARP_ROUTE(6),
    PATH(7),
    QUEUE(8),
    /** A route's IPv4 row with a {@link BundleAction}. */
    BUNDLE(RuleCookie.UNREADABLE | 9);

    static final long OURS = 0x4d525001_00000000L;
    static final long OURS_MASK = 0xffffffff_00000000L;

    /** Marks the rows that the OpenFlow library cannot parse, which are therefore never asked for. */
    static final long UNREADABLE = 0x100;

    private final long code;

    RuleCookie(long code) {
        this.code = code;
    }

    U64 value() {
        return U64.of(OURS | code);
    }

    static RuleCookie of(OpenFlowRule.Role role) {
        return role == OpenFlowRule.Role.UNROUTED ? FIXED : valueOf(role.name());
    }

    static Optional<RuleCookie> of(U64 value) {
        return Arrays.stream(values())
                .filter(cookie -> cookie.value().equals(value))
                .findAny();
    }
}
