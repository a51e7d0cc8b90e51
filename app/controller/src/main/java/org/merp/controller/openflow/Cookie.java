package org.merp.controller.openflow;

import java.util.Arrays;
import java.util.Optional;
import org.projectfloodlight.openflow.types.U64;

/** The kinds of flow-table entry, told apart by their cookies. The upper half is "MRP" and the pipeline's version. */
enum Cookie {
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
    BUNDLE(Cookie.UNREADABLE | 9);

    static final long OURS = 0x4d525001_00000000L;
    static final long OURS_MASK = 0xffffffff_00000000L;

    /** Marks the rows that the OpenFlow library cannot parse, which are therefore never asked for. */
    static final long UNREADABLE = 0x100;

    private final long code;

    Cookie(long code) {
        this.code = code;
    }

    U64 value() {
        return U64.of(OURS | code);
    }

    static Optional<Cookie> of(U64 value) {
        return Arrays.stream(values())
                .filter(cookie -> cookie.value().equals(value))
                .findAny();
    }
}
