package org.merp.standalone.p4runtime;

import com.google.common.primitives.Shorts;
import com.google.protobuf.Any;
import com.google.protobuf.ByteString;
import com.google.rpc.Code;
import io.grpc.Server;
import io.grpc.Status;
import io.grpc.netty.NettyServerBuilder;
import io.grpc.protobuf.StatusProto;
import io.grpc.stub.ServerCallStreamObserver;
import io.grpc.stub.StreamObserver;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.merp.dataplane.p4.P4Entities;
import org.merp.pipeconf.P4Names;
import org.merp.pipeconf.Pipeconf;
import org.merp.pipeconf.Symbol;
import p4.config.v1.P4InfoOuterClass.MatchField;
import p4.config.v1.P4InfoOuterClass.P4Info;
import p4.v1.P4RuntimeGrpc;
import p4.v1.P4RuntimeOuterClass;
import p4.v1.P4RuntimeOuterClass.Action;
import p4.v1.P4RuntimeOuterClass.Entity;
import p4.v1.P4RuntimeOuterClass.ForwardingPipelineConfig;
import p4.v1.P4RuntimeOuterClass.GetForwardingPipelineConfigRequest;
import p4.v1.P4RuntimeOuterClass.GetForwardingPipelineConfigResponse;
import p4.v1.P4RuntimeOuterClass.MasterArbitrationUpdate;
import p4.v1.P4RuntimeOuterClass.PacketIn;
import p4.v1.P4RuntimeOuterClass.PacketOut;
import p4.v1.P4RuntimeOuterClass.ReadRequest;
import p4.v1.P4RuntimeOuterClass.ReadResponse;
import p4.v1.P4RuntimeOuterClass.SetForwardingPipelineConfigRequest;
import p4.v1.P4RuntimeOuterClass.SetForwardingPipelineConfigResponse;
import p4.v1.P4RuntimeOuterClass.StreamMessageRequest;
import p4.v1.P4RuntimeOuterClass.StreamMessageResponse;
import p4.v1.P4RuntimeOuterClass.TableEntry;
import p4.v1.P4RuntimeOuterClass.Uint128;
import p4.v1.P4RuntimeOuterClass.Update;
import p4.v1.P4RuntimeOuterClass.WriteRequest;
import p4.v1.P4RuntimeOuterClass.WriteResponse;

/**
 * A P4Runtime server on loopback that stores what it is given. It pads the numbers in the rows that it returns. Like
 * Stratum since 2022 it remembers the highest election id, and like Stratum before 2021 it takes only numbers of full
 * width.
 */
final class FakeP4Switch extends P4RuntimeGrpc.P4RuntimeImplBase implements AutoCloseable {
    static final long DEVICE_ID = 1;

    private static final P4Info INFO = Pipeconf.config().getP4Info();

    final Map<Entity, Entity> held = new ConcurrentHashMap<>();
    final List<Update> updates = new CopyOnWriteArrayList<>();
    final BlockingQueue<PacketOut> sent = new LinkedBlockingQueue<>();
    final BlockingQueue<Code> verdicts = new LinkedBlockingQueue<>();
    final AtomicInteger pipelinePushes = new AtomicInteger();
    volatile ForwardingPipelineConfig config;
    volatile Predicate<Entity> isFullFor = entity -> false;
    volatile boolean isBusy;
    volatile boolean hasQueues = true;
    volatile boolean hasCounters = true;

    private final Server server;
    private Uint128 highest = Uint128.getDefaultInstance();
    private final Map<StreamObserver<StreamMessageResponse>, Uint128> bids = new HashMap<>();
    private final StreamObserver<StreamMessageResponse> rival = new StreamObserver<>() {
        @Override
        public void onNext(StreamMessageResponse message) {}

        @Override
        public void onError(Throwable cause) {}

        @Override
        public void onCompleted() {}
    };

    FakeP4Switch() throws IOException {
        server = NettyServerBuilder.forAddress(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0))
                .addService(this)
                .build()
                .start();
    }

    InetSocketAddress address() {
        return (InetSocketAddress) server.getListenSockets().get(0);
    }

    List<TableEntry> rows(Symbol table) {
        return held.values().stream()
                .map(Entity::getTableEntry)
                .filter(row -> row.getTableId() == table.id())
                .toList();
    }

    void hold(TableEntry row) {
        Entity entity = Entity.newBuilder().setTableEntry(row).build();
        held.put(key(entity), entity);
    }

    synchronized void punt(PacketIn packet) {
        primary().onNext(StreamMessageResponse.newBuilder().setPacket(packet).build());
    }

    synchronized void dropConnection() {
        StreamObserver<StreamMessageResponse> stream = primary();
        bids.remove(stream);
        stream.onError(Status.UNAVAILABLE.asException());
    }

    /** Returns whether it became primary. */
    synchronized boolean rivalArrives(long id) {
        arbitrate(Uint128.newBuilder().setLow(id).build(), rival);
        return rival.equals(primary());
    }

    void rivalLeaves() {
        leave(rival);
    }

    synchronized long highestId() {
        return highest.getLow();
    }

    @Override
    public StreamObserver<StreamMessageRequest> streamChannel(StreamObserver<StreamMessageResponse> responses) {
        ((ServerCallStreamObserver<StreamMessageResponse>) responses).setOnCancelHandler(() -> leave(responses));
        return new StreamObserver<>() {
            @Override
            public void onNext(StreamMessageRequest request) {
                if (request.hasPacket()) {
                    take(request.getPacket());
                } else if (request.getArbitration().getDeviceId() != DEVICE_ID) {
                    responses.onError(Status.NOT_FOUND.asException());
                } else {
                    arbitrate(request.getArbitration().getElectionId(), responses);
                }
            }

            @Override
            public void onError(Throwable cause) {}

            @Override
            public void onCompleted() {}
        };
    }

    @Override
    public void getForwardingPipelineConfig(
            GetForwardingPipelineConfigRequest request, StreamObserver<GetForwardingPipelineConfigResponse> response) {
        ForwardingPipelineConfig running = config;
        if (running == null) {
            response.onError(Status.FAILED_PRECONDITION.asException());
        } else {
            answer(
                    response,
                    GetForwardingPipelineConfigResponse.newBuilder()
                            .setConfig(running)
                            .build());
        }
    }

    @Override
    public void setForwardingPipelineConfig(
            SetForwardingPipelineConfigRequest request, StreamObserver<SetForwardingPipelineConfigResponse> response) {
        held.clear();
        config = request.getConfig();
        pipelinePushes.incrementAndGet();
        answer(response, SetForwardingPipelineConfigResponse.getDefaultInstance());
    }

    @Override
    public void read(ReadRequest request, StreamObserver<ReadResponse> response) {
        ReadResponse.Builder rows = ReadResponse.newBuilder();
        if (request.getEntities(0).hasCounterEntry()) {
            count(request, response);
            return;
        }
        for (Entity entity : held.values()) {
            if (entity.hasTableEntry() && !entity.getTableEntry().getIsDefaultAction()) {
                TableEntry.Builder row =
                        rows.addEntitiesBuilder().getTableEntryBuilder().mergeFrom(entity.getTableEntry());
                row.getMatchBuilderList()
                        .forEach(match -> match.getExactBuilder()
                                .setValue(padded(match.getExact().getValue())));
                row.getActionBuilder()
                        .getActionBuilder()
                        .getParamsBuilderList()
                        .forEach(param -> param.setValue(padded(param.getValue())));
            }
        }
        answer(response, rows.build());
    }

    @Override
    public synchronized void write(WriteRequest request, StreamObserver<WriteResponse> response) {
        if (!request.getElectionId().equals(highest)) {
            response.onError(Status.PERMISSION_DENIED.asException());
            return;
        }
        List<Code> codes = request.getUpdatesList().stream().map(this::apply).toList();
        if (codes.stream().allMatch(Code.OK::equals)) {
            answer(response, WriteResponse.getDefaultInstance());
            return;
        }
        var status = com.google.rpc.Status.newBuilder().setCode(Code.UNKNOWN_VALUE);
        codes.forEach(code -> status.addDetails(Any.pack(P4RuntimeOuterClass.Error.newBuilder()
                .setCanonicalCode(code.getNumber())
                .build())));
        response.onError(StatusProto.toStatusException(status.build()));
    }

    @Override
    public void close() {
        server.shutdownNow();
    }

    /** Each port has sent a thousand times its number. */
    private void count(ReadRequest request, StreamObserver<ReadResponse> response) {
        if (!hasCounters || request.getEntities(0).getCounterEntry().getCounterId() != P4Names.COUNTER_PORT_TX.id()) {
            response.onError(Status.NOT_FOUND.asException());
            return;
        }
        ReadResponse.Builder cells = ReadResponse.newBuilder().addAllEntities(request.getEntitiesList());
        cells.getEntitiesBuilderList().stream()
                .map(Entity.Builder::getCounterEntryBuilder)
                .forEach(cell -> cell.getDataBuilder()
                        .setByteCount(1000 * cell.getIndex().getIndex()));
        answer(response, cells.build());
    }

    private void take(PacketOut packet) {
        int port = Shorts.fromByteArray(packet.getMetadata(0).getValue().toByteArray());
        if (port == Pipeconf.CPU_PORT || (port == Pipeconf.CPU_PORT_HIGHEST_QUEUE && hasQueues)) {
            punt(PacketIn.newBuilder().setPayload(packet.getPayload()).build());
        } else {
            sent.add(packet);
        }
    }

    private synchronized void arbitrate(Uint128 bid, StreamObserver<StreamMessageResponse> stream) {
        if (bids.containsValue(bid) && !bid.equals(bids.get(stream))) {
            stream.onError(Status.INVALID_ARGUMENT
                    .withDescription("Election ID is already used by another connection with the same role.")
                    .asException());
            return;
        }
        bids.put(stream, bid);
        if (bid.getHigh() > highest.getHigh()
                || (bid.getHigh() == highest.getHigh() && bid.getLow() >= highest.getLow())) {
            highest = bid;
            bids.keySet().forEach(this::tell);
        } else {
            tell(stream);
        }
    }

    private synchronized void leave(StreamObserver<StreamMessageResponse> stream) {
        bids.remove(stream);
    }

    /** Null if there is none. */
    private StreamObserver<StreamMessageResponse> primary() {
        return bids.keySet().stream()
                .filter(stream -> bids.get(stream).equals(highest))
                .findAny()
                .orElse(null);
    }

    private void tell(StreamObserver<StreamMessageResponse> stream) {
        Code lost = primary() == null ? Code.NOT_FOUND : Code.ALREADY_EXISTS;
        Code verdict = stream.equals(primary()) ? Code.OK : lost;
        if (!stream.equals(rival)) {
            verdicts.add(verdict);
        }
        stream.onNext(StreamMessageResponse.newBuilder()
                .setArbitration(MasterArbitrationUpdate.newBuilder()
                        .setElectionId(highest)
                        .setStatus(com.google.rpc.Status.newBuilder().setCode(verdict.getNumber())))
                .build());
    }

    private static boolean isFullWidth(TableEntry row) {
        Action action = row.getAction().getAction();
        Stream<Integer> matchBits = INFO.getTablesList().stream()
                .filter(table -> table.getPreamble().getId() == row.getTableId())
                .flatMap(table -> table.getMatchFieldsList().stream().map(MatchField::getBitwidth));
        Stream<Integer> paramBits = INFO.getActionsList().stream()
                .filter(model -> model.getPreamble().getId() == action.getActionId())
                .flatMap(model -> model.getParamsList().stream().map(param -> param.getBitwidth()));
        Stream<ByteString> values = Stream.concat(
                row.getMatchList().stream().map(match -> match.getExact().getValue()),
                action.getParamsList().stream().map(Action.Param::getValue));
        return values.map(ByteString::size)
                .toList()
                .equals(Stream.concat(matchBits, paramBits)
                        .map(bits -> (bits + 7) / 8)
                        .toList());
    }

    private Code apply(Update update) {
        updates.add(update);
        if (isBusy) {
            return Code.UNAVAILABLE;
        }
        Entity entity = update.getEntity();
        if (entity.hasTableEntry()) {
            if (!isFullWidth(entity.getTableEntry())) {
                return Code.INVALID_ARGUMENT;
            }
            entity = P4Entities.of(entity.getTableEntry());
        }
        boolean exists = held.containsKey(key(entity))
                || entity.hasMeterEntry()
                || entity.getTableEntry().getIsDefaultAction();
        if (exists == (update.getType() == Update.Type.INSERT)) {
            return exists ? Code.ALREADY_EXISTS : Code.NOT_FOUND;
        }
        if (update.getType() == Update.Type.DELETE) {
            held.remove(key(entity));
        } else if (isFullFor.test(entity)) {
            return Code.RESOURCE_EXHAUSTED;
        } else {
            held.put(key(entity), entity);
        }
        return Code.OK;
    }

    private static Entity key(Entity entity) {
        Entity.Builder key = entity.toBuilder();
        if (entity.hasTableEntry()) {
            key.getTableEntryBuilder().clearAction();
        }
        return key.build();
    }

    private static ByteString padded(ByteString number) {
        return ByteString.copyFrom(new byte[1]).concat(number);
    }

    private static <T> void answer(StreamObserver<T> response, T value) {
        response.onNext(value);
        response.onCompleted();
    }
}
