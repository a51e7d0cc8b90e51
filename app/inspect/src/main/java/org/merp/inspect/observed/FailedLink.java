package org.merp.inspect.observed;

import org.merp.core.network.Link;

/** A cable that was in the network and no longer is. */
public final class FailedLink {
    /** From the host, if one end is a host. */
    public final Link link;

    public final boolean fromHost;
    public final long sinceNanos;

    FailedLink(Link link, boolean fromHost, long sinceNanos) {
        this.link = link;
        this.fromHost = fromHost;
        this.sinceNanos = sinceNanos;
    }
}
