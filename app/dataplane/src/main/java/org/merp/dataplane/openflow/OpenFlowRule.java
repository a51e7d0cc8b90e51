package org.merp.dataplane.openflow;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;

/** One row of a flow table, in no library's terms. Its steps are taken in the order of these fields. */
public final class OpenFlowRule {
    /** What a row is for. An encoder writes it into the cookie, by which rows and their packets are recognised. */
    public enum Role {
        FIXED,
        /** Sends the controller a packet that has no route. */
        UNROUTED,
        /** Sends the controller a copy of a packet that has been forwarded. */
        COPY,
        TRUNK,
        HOST,
        ROUTE,
        ARP_ROUTE,
        PATH,
        QUEUE
    }

    /** What a row can match, each after those that OpenFlow requires for it. */
    public enum Field {
        MARK,
        IN_PORT,
        ETH_TYPE,
        ETH_SOURCE,
        ARP_TARGET,
        IP_PROTOCOL,
        IP_DSCP,
        IP_SOURCE,
        IP_DESTINATION,
        UDP_SOURCE,
        UDP_DESTINATION
    }

    public final Role role;
    public final int table;
    public final int priority;
    public final Map<Field, Long> match = new EnumMap<>(Field.class);

    public Optional<MeterSpec> meter = Optional.empty();
    public OptionalInt dscp = OptionalInt.empty();
    public boolean toController;

    /** Of several ports, the packet's hash chooses one. */
    public List<Integer> ports = List.of();

    /** One bit, for the metadata that {@link Field#MARK} matches. */
    public OptionalInt mark = OptionalInt.empty();

    public OptionalInt nextTable = OptionalInt.empty();

    OpenFlowRule(Role role, int table, int priority) {
        this.role = role;
        this.table = table;
        this.priority = priority;
    }

    OpenFlowRule where(Field field, long value) {
        match.put(field, value);
        return this;
    }

    OpenFlowRule copying(Optional<MeterSpec> limit) {
        meter = limit;
        toController = true;
        return this;
    }

    OpenFlowRule marking(int bit) {
        mark = OptionalInt.of(bit);
        return this;
    }

    OpenFlowRule thenTable(int next) {
        nextTable = OptionalInt.of(next);
        return this;
    }
}
