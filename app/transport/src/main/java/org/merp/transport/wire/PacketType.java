package org.merp.transport.wire;

/** The paper's nine packet types. Codes from 8 up travel from the receiver to the sender. */
public enum PacketType {
    SYN(1),
    DATA(2),
    DET(3),
    FIN(4),
    SYNACK(9),
    DATAACK(10),
    DETACK(11),
    FINACK(12),
    BOOST(13);

    private static final PacketType[] BY_CODE = new PacketType[256];

    static {
        for (PacketType type : values()) {
            BY_CODE[type.code] = type;
        }
    }

    private final int code;

    PacketType(int code) {
        this.code = code;
    }

    public int code() {
        return code;
    }

    /** Whether the receiver sends it. */
    public boolean isAnswer() {
        return code >= 8;
    }

    /** Null for a code that is not in use. */
    static PacketType of(byte code) {
        return BY_CODE[code & 0xff];
    }
}
