package org.merp.transport;

/** What an {@link Endpoint} counts. */
public enum Counter {
    DATAGRAMS_SENT,
    DATAGRAMS_RECEIVED,
    /** Datagrams dropped because they are damaged, or not MERP's. */
    MALFORMED,
    /** Datagrams dropped because they belong to no known flow. Data that overtakes its SYN is among them. */
    STRAY,
    /** Incoming transfers that were committed. */
    STORED,
    /** Incoming transfers that were turned away, for their name or by a limit. */
    REFUSED,
    /** Incoming transfers that expired, were cut short by closing, or could not be stored. */
    FAILED
}
