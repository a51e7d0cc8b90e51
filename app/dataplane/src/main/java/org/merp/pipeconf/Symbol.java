package org.merp.pipeconf;

/** Something that the P4Info names: a table, action, meter or counter, or a field or parameter of one. */
public final class Symbol {
    private final String name;
    private final int id;
    private final int bits;

    Symbol(String name, int id, int bits) {
        this.name = name;
        this.id = id;
        this.bits = bits;
    }

    public String name() {
        return name;
    }

    public int id() {
        return id;
    }

    /** The width of a field or parameter; 0 for anything else. */
    public int bits() {
        return bits;
    }
}
