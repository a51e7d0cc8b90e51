package org.merp.linuxswitch.server;

import static org.merp.linuxswitch.server.Refusals.require;

import com.google.common.collect.Maps;
import com.google.common.primitives.Longs;
import io.grpc.Status;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.merp.linuxswitch.kernel.BpfMap;
import org.merp.linuxswitch.kernel.KernelProgram;
import p4.config.v1.P4InfoOuterClass.P4Info;
import p4.v1.P4RuntimeOuterClass.CounterEntry;
import p4.v1.P4RuntimeOuterClass.Index;
import p4.v1.P4RuntimeOuterClass.MeterConfig;
import p4.v1.P4RuntimeOuterClass.MeterEntry;

/** The program's indexed counters and its meter, each kept in the array of its name. */
final class KernelCells {
    // The words of struct meter.
    private static final int CONFIGURED_AT = 4;
    private static final int RATES_AT = 8;

    private final Map<Integer, BpfMap> counters = new TreeMap<>();
    private final Map<Integer, BpfMap> meters = new TreeMap<>();

    KernelCells(P4Info info, KernelProgram program) {
        info.getCountersList()
                .forEach(counter -> counters.put(
                        counter.getPreamble().getId(),
                        program.map(counter.getPreamble().getName())));
        info.getMetersList()
                .forEach(meter -> meters.put(
                        meter.getPreamble().getId(),
                        program.map(meter.getPreamble().getName())));
    }

    void write(CounterEntry entry) {
        require(entry.getCounterId() != 0, Status.INVALID_ARGUMENT, "a write must name its counter");
        for (Cell cell : cells(counters, entry.getCounterId(), entry.hasIndex(), entry.getIndex())) {
            cell.map.put(cell.index, KernelTable.withCount(cell.map.newValue(), entry.getData()));
        }
    }

    /** Without a configuration a cell admits everything. */
    void write(MeterEntry entry) {
        require(entry.getMeterId() != 0, Status.INVALID_ARGUMENT, "a write must name its meter");
        MeterConfig config = entry.getConfig();
        long[] rates = {config.getCir(), config.getCburst(), config.getPir(), config.getPburst()};
        require(
                Longs.min(rates) >= 0 && Longs.max(rates) <= Integer.MAX_VALUE && config.getCir() <= config.getPir(),
                Status.INVALID_ARGUMENT,
                "rates and bursts must be from 0 to 2^31, and the peak rate at least the committed one");
        for (Cell cell : cells(meters, entry.getMeterId(), entry.hasIndex(), entry.getIndex())) {
            ByteBuffer value = cell.map.newValue().putInt(CONFIGURED_AT, entry.hasConfig() ? 1 : 0);
            value.position(RATES_AT).asLongBuffer().put(rates);
            cell.map.put(cell.index, value);
        }
    }

    Stream<CounterEntry> read(CounterEntry pattern) {
        return cells(counters, pattern.getCounterId(), pattern.hasIndex(), pattern.getIndex()).stream()
                .map(cell -> CounterEntry.newBuilder()
                        .setCounterId(cell.id)
                        .setIndex(Index.newBuilder().setIndex(cell.index))
                        .setData(KernelTable.count(cell.map.get(cell.index)))
                        .build());
    }

    Stream<MeterEntry> read(MeterEntry pattern) {
        return cells(meters, pattern.getMeterId(), pattern.hasIndex(), pattern.getIndex()).stream()
                .map(cell -> {
                    MeterEntry.Builder entry = MeterEntry.newBuilder()
                            .setMeterId(cell.id)
                            .setIndex(Index.newBuilder().setIndex(cell.index));
                    ByteBuffer value = cell.map.get(cell.index).position(RATES_AT);
                    if (value.getInt(CONFIGURED_AT) != 0) {
                        entry.getConfigBuilder()
                                .setCir(value.getLong())
                                .setCburst(value.getLong())
                                .setPir(value.getLong())
                                .setPburst(value.getLong());
                    }
                    return entry.build();
                });
    }

    void clear() {
        counters.values().forEach(BpfMap::zero);
        meters.values().forEach(BpfMap::zero);
    }

    private record Cell(int id, BpfMap map, int index) {}

    /** An id of zero stands for every array, and no index for every cell. */
    private static List<Cell> cells(Map<Integer, BpfMap> arrays, int wanted, boolean hasIndex, Index index) {
        require(wanted == 0 || arrays.containsKey(wanted), Status.NOT_FOUND, "the program has nothing of that id");
        List<Cell> cells = new ArrayList<>();
        Maps.filterKeys(arrays, id -> wanted == 0 || id == wanted).forEach((id, map) -> {
            require(index.getIndex() >= 0, Status.INVALID_ARGUMENT, "the index is negative");
            require(index.getIndex() < map.capacity(), Status.OUT_OF_RANGE, "the index is past the end");
            (hasIndex ? IntStream.of((int) index.getIndex()) : IntStream.range(0, map.capacity()))
                    .forEach(at -> cells.add(new Cell(id, map, at)));
        });
        return cells;
    }
}
