package org.merp.core.scheduler;

import java.util.Arrays;
import java.util.List;
import org.merp.core.flow.FlowKey;
import org.merp.core.flow.FlowReport;
import org.merp.core.network.Link;
import org.merp.core.route.LinkSketch;

/**
 * What one shard has to tell another after a plan, and its form as 64-bit numbers. Each item states how things are and
 * not what has changed, and is repeated while it holds, so a letter may be lost. Times travel as differences from the
 * present.
 */
final class ShardLetter {
    /** Takes a letter's items. */
    interface Reader {
        /** A flow that crosses these links of the reader's. A word follows. */
        void visit(FlowReport report, long number, long pathRateBps, long roundTripNanos, long[] linkIds);

        void word(FlowKey key, int transferId, boolean fromHome, ShardTie.Word word);

        void leave(FlowKey key, int transferId);

        /** Where to put a link's sketch. */
        LinkSketch sketch(long linkId);
    }

    private static final long VERSION = 1;

    // An item's first number has its kind, then flags, then a count, and in its upper half the transfer's id.
    private static final int VISIT = 0;
    private static final int WORD = 1;
    private static final int LEAVE = 2;
    private static final int SKETCH = 3;
    private static final int KIND = 3;
    private static final int ROOM_SHIFT = 2;
    private static final int GIVEN_UP = 16;
    private static final int DEMOTED = 32;
    private static final int FROM_HOME = 64;
    private static final int COUNT_SHIFT = 8;
    private static final int MOST_COUNT = (1 << 24) - 1;

    /** The longest item, but for its links or its sketch. */
    private static final int MOST_FIXED = 10;

    private long[] items;
    private int at = 1;

    ShardLetter() {
        this(new long[128]);
        items[0] = VERSION;
    }

    private ShardLetter(long[] items) {
        this.items = items;
    }

    /** A letter of another version, from a node that is being upgraded, is skipped. */
    static void read(long[] letter, Reader reader, long nowNanos) {
        ShardLetter in = new ShardLetter(letter);
        while (in.at < letter.length && letter[0] == VERSION) {
            in.readItem(reader, nowNanos);
        }
    }

    void visit(TrackedFlow flow, List<Link> links, long nowNanos) {
        makeRoom(links.size());
        begin(VISIT | links.size() << COUNT_SHIFT, flow);
        FlowReport report = flow.report();
        put(report.sizeBytes());
        put(report.remainingBytes());
        put(nowNanos - flow.arrivalNanos());
        put(report.deadlineNanos());
        put(flow.number);
        put(flow.pathRateBps());
        put(flow.roundTripNanos());
        links.forEach(link -> put(link.id()));
    }

    void word(TrackedFlow flow, ShardTie.Word word) {
        int flags = (word.givenUp ? GIVEN_UP : 0) | (word.demoted ? DEMOTED : 0) | (flow.guest ? 0 : FROM_HOME);
        begin(WORD | word.room << ROOM_SHIFT | flags | Math.min(MOST_COUNT, word.rivals) << COUNT_SHIFT, flow);
        put(Float.floatToRawIntBits(word.esrBps), Float.floatToRawIntBits(word.targetBps));
        put(word.turnNanos - word.atNanos);
    }

    void leave(TrackedFlow flow) {
        begin(LEAVE, flow);
    }

    void sketch(LinkTable table, long nowNanos) {
        makeRoom(LinkSketch.MOST_WORDS);
        put(SKETCH);
        put(table.link.id());
        at = table.sketch.write(items, at, nowNanos);
    }

    /** Adds all the items of another. */
    void append(ShardLetter other) {
        makeRoom(other.at);
        System.arraycopy(other.items, 1, items, at, other.at - 1);
        at += other.at - 1;
    }

    boolean isEmpty() {
        return at == 1;
    }

    /** Returns the letter, and starts the next. */
    long[] take() {
        long[] letter = Arrays.copyOf(items, at);
        at = 1;
        return letter;
    }

    private void readItem(Reader reader, long nowNanos) {
        long first = next();
        int head = (int) first;
        if ((head & KIND) == SKETCH) {
            LinkSketch sketch = reader.sketch(next());
            at = sketch.read(items, at, nowNanos);
            return;
        }
        long addresses = next();
        long ports = next();
        FlowKey key = new FlowKey(upper(addresses), (int) addresses, upper(ports), (int) ports);
        if ((head & KIND) == VISIT) {
            readVisit(key, upper(first), head >>> COUNT_SHIFT, reader);
        } else if ((head & KIND) == WORD) {
            reader.word(key, upper(first), (head & FROM_HOME) != 0, readWord(head, nowNanos));
        } else {
            reader.leave(key, upper(first));
        }
    }

    private void readVisit(FlowKey key, int transferId, int links, Reader reader) {
        FlowReport report = new FlowReport(key, transferId, "", "", next(), next(), next()).withDeadlineNanos(next());
        long number = next();
        long pathRateBps = next();
        long roundTripNanos = next();
        at += links;
        reader.visit(report, number, pathRateBps, roundTripNanos, Arrays.copyOfRange(items, at - links, at));
    }

    private ShardTie.Word readWord(int head, long nowNanos) {
        ShardTie.Word word = new ShardTie.Word();
        word.room = head >>> ROOM_SHIFT & ShardTie.BOTH;
        word.givenUp = (head & GIVEN_UP) != 0;
        word.demoted = (head & DEMOTED) != 0;
        word.rivals = head >>> COUNT_SHIFT;
        long rates = next();
        word.esrBps = Float.intBitsToFloat(upper(rates));
        word.targetBps = Float.intBitsToFloat((int) rates);
        word.turnNanos = nowNanos + next();
        word.atNanos = nowNanos;
        return word;
    }

    private void begin(int head, TrackedFlow flow) {
        makeRoom(0);
        put(flow.transferId, head);
        put(flow.key.sourceIp(), flow.key.destinationIp());
        put(flow.key.sourcePort(), flow.key.destinationPort());
    }

    private void makeRoom(int more) {
        if (at + MOST_FIXED + more > items.length) {
            items = Arrays.copyOf(items, 2 * items.length + more);
        }
    }

    private void put(int upper, int lower) {
        put((long) upper << Integer.SIZE | Integer.toUnsignedLong(lower));
    }

    private void put(long number) {
        items[at++] = number;
    }

    private long next() {
        return items[at++];
    }

    private static int upper(long number) {
        return (int) (number >>> Integer.SIZE);
    }
}
