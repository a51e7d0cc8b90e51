package org.merp.proxy;

/** What a proxy counts. */
public enum ProxyCounter {
    /** Connections of local programs that went to a peer over MERP. */
    CARRIED,
    /** Those that went over TCP, since their host has no proxy. */
    FALLBACKS,
    /** Connections that peers made to local ports. */
    SERVED,
    /** Requests that the proxy answered with an error of its own. */
    REFUSED,
    /** Connections that were cut, since one side failed. */
    BROKEN
}
