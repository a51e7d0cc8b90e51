package org.merp.standalone.p4runtime;

import com.google.rpc.Code;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import p4.v1.P4RuntimeOuterClass.MasterArbitrationUpdate;
import p4.v1.P4RuntimeOuterClass.Uint128;

/**
 * A controller's election ids for one switch. It bids the least id that wins, because a switch such as Stratum takes
 * no primary below the highest id that it has ever seen, and ONOS's ids are small.
 *
 * <p>It outbids a primary that it finds, which is an older controller or a stream of its own that the switch has yet to
 * find dead. But once it has been outbid itself, at any switch, it takes only those that have no primary. So two
 * controllers neither fight nor divide the network.
 */
final class ElectionIds {
    private static final Comparator<Uint128> ORDER = Comparator.comparing(Uint128::getHigh, Long::compareUnsigned)
            .thenComparing(Uint128::getLow, Long::compareUnsigned);

    /** BMv2 takes no more streams than this. */
    private static final long LAST_OPENING = 16;

    private final Set<ElectionIds> outbid;
    private Optional<Uint128> own = Optional.empty();

    /** Older Stratum refuses 0. */
    private long opening = 1;

    /** @param outbid the controller's elections that it has lost to a newer one, shared by all its switches' threads */
    ElectionIds(Set<ElectionIds> outbid) {
        this.outbid = outbid;
    }

    /** A stream's first bid, whose answer tells the highest id. */
    Uint128 opening() {
        return Uint128.newBuilder().setLow(opening).build();
    }

    /**
     * Takes the failure of an opening bid, and returns whether to open a new stream at once. A switch ends a stream
     * that bids another's id, but for Stratum before 2022, which leaves it unanswered.
     */
    boolean reopensAfter(StatusRuntimeException failure) {
        boolean unanswered = opening == 1 && failure.getStatus().getCode() == Status.Code.DEADLINE_EXCEEDED;
        boolean again = outbid.isEmpty() && (isTaken(failure) || unanswered) && opening < LAST_OPENING;
        opening = again ? opening + 1 : 1;
        return again;
    }

    /** Whether a bid failed because another stream has its id. */
    static boolean isTaken(StatusRuntimeException failure) {
        return failure.getStatus().getCode() == Status.Code.INVALID_ARGUMENT
                && failure.getMessage().toLowerCase(Locale.ROOT).contains("election id");
    }

    /** The bid that follows one that has lost; empty to wait. */
    Optional<Uint128> after(Uint128 lost, MasterArbitrationUpdate verdict) {
        opening = 1;
        Uint128 highest = verdict.getElectionId();
        boolean vacant = verdict.getStatus().getCode() == Code.NOT_FOUND_VALUE;
        if (!vacant && own.filter(id -> ORDER.compare(highest, id) > 0).isPresent()) {
            outbid.add(this);
        }
        if (!vacant && !outbid.isEmpty()) {
            return Optional.empty();
        }
        own = Optional.of(vacant && !lost.equals(highest) ? highest : above(highest));
        return own;
    }

    void won(Uint128 id) {
        opening = 1;
        own = Optional.of(id);
        outbid.remove(this);
    }

    private static Uint128 above(Uint128 id) {
        long low = id.getLow() + 1;
        return id.toBuilder()
                .setHigh(id.getHigh() + (low == 0 ? 1 : 0))
                .setLow(low)
                .build();
    }
}
