package org.merp.inspect.answer;

import java.util.ArrayList;
import java.util.List;

/** The answer to {@code topology}. */
public final class TopologyAnswer extends ListPage {
    public List<NodeRow> nodes = new ArrayList<>();
    public List<DownLink> failedLinks = new ArrayList<>();

    /** A switch or a host. */
    public static final class NodeRow {
        public String node;
        public String name;
        public boolean host;
        public String scheduler;
        public List<LinkOut> links = new ArrayList<>();
    }

    /** A cable that is down. If it starts at a host, that host may no longer be among the nodes. */
    public static final class DownLink extends LinkRef {
        public boolean fromHost;
        public long agoNanos;
    }

    /** A link that leaves a node. */
    public static final class LinkOut {
        public int fromPort;
        public String toNode;
        public int toPort;
        public long rateBps;
    }
}
