package org.merp.dataplane.p4;

import java.util.List;
import java.util.Map;
import org.merp.pipeconf.Symbol;
import org.merp.transport.pipeline.PortProfile;
import p4.config.v1.P4InfoOuterClass.P4Info;
import p4.v1.P4RuntimeOuterClass.Entity;
import p4.v1.P4RuntimeOuterClass.TableEntry;

/** Where the programs for BMv2 and for Tofino differ to a controller. */
public interface P4Pipeline {
    P4Info info();

    Symbol copyMeter();

    /** Counts what each port has sent. */
    Symbol sentCounter();

    /** Whether a port of this number can carry traffic. */
    boolean hasPort(int port);

    /** The numbers that {@link #hasPort} takes, for a message. */
    String portNumbers();

    /** What a switch needs once: the way of its copies to the controller, and any salt of its own. */
    List<Entity> fixed(long switchId);

    /** Ports' profiles, and whatever else sets the hold times of a fabric with this round trip. */
    List<TableEntry> profiles(Map<Integer, PortProfile> byPort, long rttNanos);

    /** The rows by which flows below a size go unreported: one size for FINs, and one for all other packets. */
    List<TableEntry> thresholds(long sizeBytes, long finSizeBytes);

    /** A route's row comes last, after all that it refers to. */
    List<Entity> route(int destinationIp, List<Integer> ports, long switchId);
}
