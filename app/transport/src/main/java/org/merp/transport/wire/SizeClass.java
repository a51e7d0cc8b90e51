package org.merp.transport.wire;

/** How much a flow has left, in round trips' worth. A flow moves towards short as it runs. */
public enum SizeClass {
    LONG(0),
    MEDIUM(1 << 6),
    SHORT(2 << 6);

    private final int flags;

    SizeClass(int flags) {
        this.flags = flags;
    }

    public int flags() {
        return flags;
    }

    static SizeClass of(int flags) {
        if ((flags & SHORT.flags) != 0) {
            return SHORT;
        }
        return (flags & MEDIUM.flags) != 0 ? MEDIUM : LONG;
    }
}
