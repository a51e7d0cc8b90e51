package org.merp.inspect.answer;

/** One direction of a cable. The ends are given by their display names, and by the scheduler's. */
public class LinkRef {
    public String from;
    public String fromNode;
    public int fromPort;
    public String to;
    public String toNode;
    public int toPort;
    public long rateBps;
}
