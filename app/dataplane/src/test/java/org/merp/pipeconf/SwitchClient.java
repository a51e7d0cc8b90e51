package org.merp.pipeconf;

import io.grpc.ManagedChannel;
import io.grpc.Status;
import io.grpc.netty.NettyChannelBuilder;
import io.grpc.stub.StreamObserver;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.epoll.EpollDomainSocketChannel;
import io.netty.channel.epoll.EpollIoHandler;
import io.netty.channel.unix.DomainSocketAddress;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import p4.v1.P4RuntimeGrpc;
import p4.v1.P4RuntimeOuterClass.Entity;
import p4.v1.P4RuntimeOuterClass.ForwardingPipelineConfig;
import p4.v1.P4RuntimeOuterClass.MasterArbitrationUpdate;
import p4.v1.P4RuntimeOuterClass.PacketIn;
import p4.v1.P4RuntimeOuterClass.PacketOut;
import p4.v1.P4RuntimeOuterClass.ReadRequest;
import p4.v1.P4RuntimeOuterClass.SetForwardingPipelineConfigRequest;
import p4.v1.P4RuntimeOuterClass.StreamError;
import p4.v1.P4RuntimeOuterClass.StreamMessageRequest;
import p4.v1.P4RuntimeOuterClass.StreamMessageResponse;
import p4.v1.P4RuntimeOuterClass.TableEntry;
import p4.v1.P4RuntimeOuterClass.Uint128;
import p4.v1.P4RuntimeOuterClass.Update;
import p4.v1.P4RuntimeOuterClass.WriteRequest;

/** A blocking client over a Unix socket, which reaches into the switch's namespace. */
final class SwitchClient implements AutoCloseable {
    static final long DEVICE_ID = 1;

    private static final Uint128 ELECTION = Uint128.newBuilder().setLow(1).build();
    private static final EventLoopGroup LOOP = new MultiThreadIoEventLoopGroup(
            1, new DefaultThreadFactory("p4runtime", true), EpollIoHandler.newFactory());

    private final BlockingQueue<StreamMessageResponse> responses = new LinkedBlockingQueue<>();
    private final ManagedChannel channel;
    private final StreamObserver<StreamMessageRequest> requests;

    SwitchClient(Path socket) {
        channel = NettyChannelBuilder.forAddress(new DomainSocketAddress(socket.toFile()))
                .eventLoopGroup(LOOP)
                .channelType(EpollDomainSocketChannel.class)
                .overrideAuthority("localhost")
                .withOption(ChannelOption.SO_KEEPALIVE, null)
                .usePlaintext()
                .build();
        requests = P4RuntimeGrpc.newStub(channel).withWaitForReady().streamChannel(new StreamObserver<>() {
            @Override
            public void onNext(StreamMessageResponse response) {
                responses.add(response);
            }

            @Override
            public void onError(Throwable error) {
                StreamError.Builder end = StreamError.newBuilder()
                        .setCanonicalCode(Status.fromThrowable(error).getCode().value());
                responses.add(StreamMessageResponse.newBuilder().setError(end).build());
            }

            @Override
            public void onCompleted() {}
        });
    }

    /** Returns the switch's verdict. */
    MasterArbitrationUpdate bid(long deviceId, long election) throws InterruptedException {
        return answerToBid(deviceId, election).getArbitration();
    }

    /** Returns the code with which the switch ends the stream. */
    Status.Code endOfBid(long deviceId, long election) throws InterruptedException {
        return Status.fromCodeValue(answerToBid(deviceId, election).getError().getCanonicalCode())
                .getCode();
    }

    private StreamMessageResponse answerToBid(long deviceId, long election) throws InterruptedException {
        requests.onNext(StreamMessageRequest.newBuilder()
                .setArbitration(MasterArbitrationUpdate.newBuilder()
                        .setDeviceId(deviceId)
                        .setElectionId(Uint128.newBuilder().setLow(election)))
                .build());
        return next();
    }

    /** The end of the stream comes as an error with its code. */
    StreamMessageResponse next() throws InterruptedException {
        return WiredSwitch.next(responses);
    }

    void load(ForwardingPipelineConfig program) throws InterruptedException {
        responses.clear();
        bid(DEVICE_ID, ELECTION.getLow());
        stub().setForwardingPipelineConfig(SetForwardingPipelineConfigRequest.newBuilder()
                .setDeviceId(DEVICE_ID)
                .setElectionId(ELECTION)
                .setAction(SetForwardingPipelineConfigRequest.Action.VERIFY_AND_COMMIT)
                .setConfig(program)
                .build());
    }

    void insert(TableEntry... entries) {
        writeEntries(Update.Type.INSERT, List.of(entries));
    }

    void writeEntries(Update.Type type, List<TableEntry> entries) {
        write(type, entries.stream().map(SwitchClient::entity).toArray(Entity[]::new));
    }

    void write(Update.Type type, Entity... entities) {
        WriteRequest.Builder request =
                WriteRequest.newBuilder().setDeviceId(DEVICE_ID).setElectionId(ELECTION);
        for (Entity entity : entities) {
            request.addUpdates(Update.newBuilder().setType(type).setEntity(entity));
        }
        stub().write(request.build());
    }

    List<Entity> read(Entity wanted) {
        List<Entity> found = new ArrayList<>();
        stub().read(ReadRequest.newBuilder()
                        .setDeviceId(DEVICE_ID)
                        .addEntities(wanted)
                        .build())
                .forEachRemaining(response -> found.addAll(response.getEntitiesList()));
        return found;
    }

    static Entity entity(TableEntry entry) {
        return Entity.newBuilder().setTableEntry(entry).build();
    }

    void send(PacketOut packet) {
        requests.onNext(StreamMessageRequest.newBuilder().setPacket(packet).build());
    }

    PacketIn receive() throws InterruptedException {
        return WiredSwitch.next(responses).getPacket();
    }

    P4RuntimeGrpc.P4RuntimeBlockingStub stub() {
        return P4RuntimeGrpc.newBlockingStub(channel).withDeadlineAfter(WiredSwitch.PATIENCE_SECONDS, TimeUnit.SECONDS);
    }

    @Override
    public void close() {
        channel.shutdownNow();
    }
}
