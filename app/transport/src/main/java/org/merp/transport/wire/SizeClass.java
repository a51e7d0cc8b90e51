package org.merp.transport.wire;

/** How much a flow has left. A flow moves towards tiny as it runs. */
public enum SizeClass {
    LONG(0),
    MEDIUM(1 << 6),
    SHORT(3 << 6),

    /** A few packets. A DET of this class passes all queued data. */
    TINY(2 << 6);

    private static final SizeClass[] BY_BITS = {LONG, MEDIUM, TINY, SHORT};

    private final int flags;

    SizeClass(int flags) {
        this.flags = flags;
    }

    public int flags() {
        return flags;
    }

    static SizeClass of(int flags) {
        return BY_BITS[flags >> 6 & 3];
    }
}
