package org.merp.standalone.p4runtime;

import com.google.protobuf.Any;
import com.google.protobuf.ByteString;
import com.google.rpc.Code;
import io.grpc.Server;
import io.grpc.Status;
import io.grpc.netty.NettyServerBuilder;
import io.grpc.protobuf.StatusProto;
import io.grpc.stub.StreamObserver;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import org.merp.pipeconf.Symbol;
import p4.v1.P4RuntimeGrpc;
import p4.v1.P4RuntimeOuterClass;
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

/** A P4Runtime server on loopback that stores what it is given. It pads the numbers in the rows that it returns. */
final class FakeP4Switch extends P4RuntimeGrpc.P4RuntimeImplBase implements AutoCloseable {
    final Map<Entity, Entity> held = new ConcurrentHashMap<>();
    final List<Update> updates = new CopyOnWriteArrayList<>();
    final BlockingQueue<PacketOut> sent = new LinkedBlockingQueue<>();
    final BlockingQueue<Code> verdicts = new LinkedBlockingQueue<>();
    final AtomicInteger pipelinePushes = new AtomicInteger();
    volatile ForwardingPipelineConfig config;
    volatile Predicate<Entity> isFullFor = entity -> false;
    volatile boolean isBusy;

    private final Server server;
    private Uint128 highest = Uint128.getDefaultInstance();
    private boolean rivalIsPrimary;
    private StreamObserver<StreamMessageResponse> stream;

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
        stream.onNext(StreamMessageResponse.newBuilder().setPacket(packet).build());
    }

    synchronized void dropConnection() {
        stream.onError(Status.UNAVAILABLE.asException());
    }

    synchronized void rivalArrives() {
        highest = Uint128.newBuilder().setHigh(Long.MAX_VALUE / 2).build();
        rivalIsPrimary = true;
        tell(Code.ALREADY_EXISTS);
    }

    synchronized void rivalLeaves() {
        rivalIsPrimary = false;
    }

    @Override
    public StreamObserver<StreamMessageRequest> streamChannel(StreamObserver<StreamMessageResponse> responses) {
        return new StreamObserver<>() {
            @Override
            public void onNext(StreamMessageRequest request) {
                if (request.hasPacket()) {
                    sent.add(request.getPacket());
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

    private synchronized void arbitrate(Uint128 bid, StreamObserver<StreamMessageResponse> responses) {
        stream = responses;
        if (bid.getHigh() > highest.getHigh()
                || (bid.getHigh() == highest.getHigh() && bid.getLow() > highest.getLow())) {
            highest = bid;
            tell(Code.OK);
        } else {
            tell(rivalIsPrimary ? Code.ALREADY_EXISTS : Code.NOT_FOUND);
        }
    }

    private void tell(Code verdict) {
        verdicts.add(verdict);
        stream.onNext(StreamMessageResponse.newBuilder()
                .setArbitration(MasterArbitrationUpdate.newBuilder()
                        .setElectionId(highest)
                        .setStatus(com.google.rpc.Status.newBuilder().setCode(verdict.getNumber())))
                .build());
    }

    private Code apply(Update update) {
        updates.add(update);
        if (isBusy) {
            return Code.UNAVAILABLE;
        }
        Entity entity = update.getEntity();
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
