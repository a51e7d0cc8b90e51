package org.merp.core.flow;

/** A flow's standing on a link, or its worst standing along a path. */
public enum Rank {
    /** The paper's first-flow: it owns the link. */
    FIRST(0),
    /** The paper's second-flow: next in line. */
    SECOND(1),
    /** Any other flow. */
    REST(2);

    private final int code;

    Rank(int code) {
        this.code = code;
    }

    /** The value on the wire, which is also the number of flows known to be ahead. */
    public int code() {
        return code;
    }

    /** The rank of a flow that has so many others ahead of it. */
    public static Rank behind(int flowsAhead) {
        if (flowsAhead == 0) {
            return FIRST;
        }
        return flowsAhead == 1 ? SECOND : REST;
    }

    public Rank worse(Rank other) {
        return code >= other.code ? this : other;
    }
}
