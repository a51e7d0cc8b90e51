package org.merp.linuxswitch.server;

import static org.merp.linuxswitch.server.Refusals.require;

import io.grpc.Status;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import p4.v1.P4RuntimeOuterClass.MasterArbitrationUpdate;
import p4.v1.P4RuntimeOuterClass.StreamMessageResponse;
import p4.v1.P4RuntimeOuterClass.Uint128;

/**
 * Decides which of a switch's controllers is primary, by section 5 of the P4Runtime specification. It is the one with
 * the highest election id that the switch has ever seen. Once that one has gone, there is none until an id as high
 * comes. Safe to share between threads.
 */
final class Arbitration {
    private static final Comparator<Uint128> ORDER = Comparator.comparing(Uint128::getHigh, Long::compareUnsigned)
            .thenComparing(Uint128::getLow, Long::compareUnsigned);

    private final long deviceId;

    /** A controller that gave no id is only ever a backup. */
    private final Map<ControllerStream, Optional<Uint128>> bids = new LinkedHashMap<>();

    private Optional<Uint128> highest = Optional.empty();
    private volatile Optional<ControllerStream> primary = Optional.empty();

    Arbitration(long deviceId) {
        this.deviceId = deviceId;
    }

    /** Answers the bid, tells the others if it concerns them, and returns whether it made a new primary. */
    synchronized boolean bid(ControllerStream stream, Optional<Uint128> id) {
        boolean taken = id.isPresent()
                && bids.entrySet().stream()
                        .anyMatch(other -> !other.getKey().equals(stream)
                                && other.getValue().equals(id));
        require(!taken, Status.INVALID_ARGUMENT, "another controller has this election id");
        bids.put(stream, id);
        boolean was = primary.equals(Optional.of(stream));
        boolean wins = id.isPresent() && (highest.isEmpty() || ORDER.compare(id.get(), highest.get()) >= 0);
        if (wins || was) {
            highest = wins ? id : highest;
            primary = wins ? Optional.of(stream) : Optional.empty();
            bids.keySet().forEach(this::tell);
        } else {
            tell(stream);
        }
        return wins && !was;
    }

    synchronized void leave(ControllerStream stream) {
        bids.remove(stream);
        if (primary.equals(Optional.of(stream))) {
            primary = Optional.empty();
            bids.keySet().forEach(this::tell);
        }
    }

    Optional<ControllerStream> primary() {
        return primary;
    }

    synchronized void requirePrimary(long roleId, Uint128 id) {
        require(
                roleId == 0 && primary.isPresent() && highest.equals(Optional.of(id)),
                Status.PERMISSION_DENIED,
                "this controller is not the primary");
    }

    private void tell(ControllerStream stream) {
        Status.Code code = primary.isEmpty()
                ? Status.Code.NOT_FOUND
                : primary.get().equals(stream) ? Status.Code.OK : Status.Code.ALREADY_EXISTS;
        MasterArbitrationUpdate.Builder verdict =
                MasterArbitrationUpdate.newBuilder().setDeviceId(deviceId);
        highest.ifPresent(verdict::setElectionId);
        verdict.getStatusBuilder().setCode(code.value());
        stream.send(StreamMessageResponse.newBuilder().setArbitration(verdict));
    }
}
