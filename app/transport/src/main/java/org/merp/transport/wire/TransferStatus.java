package org.merp.transport.wire;

/** The receiver's word on a transfer, carried in every answer. Any but the first two ends the transfer. */
public enum TransferStatus {
    /** In a FINACK: the whole transfer is stored. */
    OK(0, "accepted"),
    /** In a FINACK: not stored yet, so ask again. */
    PENDING(1, "the receiver is still storing the transfer"),
    EXISTS(2, "the receiver already has a file of that name"),
    BAD_NAME(3, "the receiver does not accept that name"),
    TOO_LARGE(4, "the transfer is larger than the receiver allows"),
    BUSY(5, "the receiver has no room for another transfer"),
    FAILED(6, "the receiver could not store the transfer"),
    UNKNOWN(7, "the receiver no longer knows the transfer; it may have been restarted"),
    WRONG_KEY(8, "the two ends have different keys, or only one has a key");

    private static final TransferStatus[] ALL = values();

    private final int code;
    private final String meaning;

    TransferStatus(int code, String meaning) {
        this.code = code;
        this.meaning = meaning;
    }

    public int code() {
        return code;
    }

    public String meaning() {
        return meaning;
    }

    public boolean isRefusal() {
        return this != OK && this != PENDING;
    }

    /** A code from a later version is a refusal too. */
    static TransferStatus of(int code) {
        return code < ALL.length ? ALL[code] : FAILED;
    }
}
