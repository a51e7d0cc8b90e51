package org.merp.pipeconf;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import com.google.protobuf.ByteString;
import io.grpc.Status;
import io.grpc.Status.Code;
import io.grpc.protobuf.StatusProto;
import java.util.List;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import p4.v1.P4RuntimeOuterClass;
import p4.v1.P4RuntimeOuterClass.Entity;
import p4.v1.P4RuntimeOuterClass.ForwardingPipelineConfig;
import p4.v1.P4RuntimeOuterClass.MasterArbitrationUpdate;
import p4.v1.P4RuntimeOuterClass.PacketIn;
import p4.v1.P4RuntimeOuterClass.TableEntry;
import p4.v1.P4RuntimeOuterClass.Uint128;
import p4.v1.P4RuntimeOuterClass.Update;
import p4.v1.P4RuntimeOuterClass.WriteRequest;

/** Holds the kernel switch's server to the P4Runtime specification, with a real client. */
class KernelP4RuntimeTest extends SwitchTestBase {
    private static final TableEntry TRUNK = Forwarding.trunk(4);

    @Test
    void theHighestElectionIdEverSeenIsPrimaryAndEveryoneIsTold() throws Exception {
        device = WiredSwitch.unused();
        SwitchClient first = device.client();
        try (SwitchClient second = new SwitchClient(device.socket());
                SwitchClient twin = new SwitchClient(device.socket());
                SwitchClient lost = new SwitchClient(device.socket())) {
            assertVerdict(first.bid(1, 1), Code.OK, 1);
            assertThat(codeOf(() -> first.insert(TRUNK))).isEqualTo(Code.FAILED_PRECONDITION);
            first.load(Pipeconf.config());

            assertVerdict(second.bid(1, 5), Code.OK, 5);
            assertVerdict(first.next().getArbitration(), Code.ALREADY_EXISTS, 5);
            assertThat(codeOf(() -> first.insert(TRUNK))).isEqualTo(Code.PERMISSION_DENIED);
            first.send(PacketIo.out(1, ByteString.copyFrom(new byte[60])));
            assertThat(first.next().getError().getCanonicalCode()).isEqualTo(Code.PERMISSION_DENIED.value());
            assertThat(first.read(SwitchClient.entity(TRUNK)))
                    .as("a backup may read")
                    .isEmpty();

            assertThat(twin.endOfBid(1, 5)).isEqualTo(Code.INVALID_ARGUMENT);
            assertThat(lost.endOfBid(2, 9)).isEqualTo(Code.NOT_FOUND);
        }
        assertVerdict(first.next().getArbitration(), Code.NOT_FOUND, 5);
        assertVerdict(first.bid(1, 4), Code.NOT_FOUND, 5);
        assertVerdict(first.bid(1, 5), Code.OK, 5);
    }

    @Test
    void aBatchGoesOnPastItsErrorsAndHasAnOutcomeForEachUpdate() throws Exception {
        startShipped();
        Update[] batch = {
            update(Update.Type.INSERT, TRUNK),
            update(Update.Type.INSERT, TRUNK),
            update(Update.Type.MODIFY, Forwarding.trunk(5)),
            update(Update.Type.DELETE, Forwarding.trunk(5)),
            update(Update.Type.INSERT, withPort("0200")),
            update(Update.Type.INSERT, withPort("")),
            update(Update.Type.INSERT, TRUNK.toBuilder().clearMatch().build()),
            update(
                    Update.Type.INSERT,
                    Forwarding.trunk(6).toBuilder().setPriority(1).build()),
            update(
                    Update.Type.INSERT,
                    Forwarding.trunk(6).toBuilder()
                            .setAction(Forwarding.labels(true).getAction())
                            .build()),
            update(
                    Update.Type.MODIFY,
                    TRUNK.toBuilder().clearMatch().setIsDefaultAction(true).build()),
            update(Update.Type.INSERT, TRUNK.toBuilder().setTableId(7).build()),
            update(Update.Type.INSERT, Forwarding.trunk(7))
        };

        Throwable failure = catchThrowable(() -> client.stub()
                .write(WriteRequest.newBuilder()
                        .setDeviceId(1)
                        .setElectionId(Uint128.newBuilder().setLow(1))
                        .addAllUpdates(List.of(batch))
                        .build()));

        assertThat(Status.fromThrowable(failure).getCode()).isEqualTo(Code.UNKNOWN);
        assertThat(StatusProto.fromThrowable(failure).getDetailsList())
                .map(detail -> Status.fromCodeValue(
                                detail.unpack(P4RuntimeOuterClass.Error.class).getCanonicalCode())
                        .getCode())
                .containsExactly(
                        Code.OK,
                        Code.ALREADY_EXISTS,
                        Code.NOT_FOUND,
                        Code.NOT_FOUND,
                        Code.OUT_OF_RANGE,
                        Code.OUT_OF_RANGE,
                        Code.INVALID_ARGUMENT,
                        Code.INVALID_ARGUMENT,
                        Code.INVALID_ARGUMENT,
                        Code.PERMISSION_DENIED,
                        Code.NOT_FOUND,
                        Code.OK);
        assertThat(trunks()).containsExactlyInAnyOrder(TRUNK, Forwarding.trunk(7));
    }

    @Test
    void paddedByteStringsAreTakenAndTheShortestAreReadBack() throws Exception {
        startShipped();
        client.insert(
                withPort("00000000"),
                withPort("000080").toBuilder().setControllerMetadata(-2).build());

        assertThat(trunks())
                .containsExactlyInAnyOrder(
                        withPort("00"),
                        withPort("80").toBuilder().setControllerMetadata(-2).build());
    }

    @Test
    void anotherProgramIsRefusedAndTheTablesStay() throws Exception {
        startShipped();
        client.insert(TRUNK);
        ForwardingPipelineConfig.Builder other = Pipeconf.config().toBuilder();
        other.getP4InfoBuilder().removeTables(0);

        assertThat(codeOf(() -> client.load(other.build()))).isEqualTo(Code.INVALID_ARGUMENT);
        assertThat(trunks()).containsExactly(TRUNK);
    }

    @Test
    void thePrimaryHearsOfAPortThatLosesItsCarrierAndOfItsReturn() throws Exception {
        device = WiredSwitch.unused();
        client = device.client();
        device.run("ip link set s2 down");
        client.bid(1, 1);
        assertNews(Reason.PORT_DOWN, 2);

        device.run("ip link set s2 up");
        assertNews(Reason.PORT_UP, 2);
    }

    private void assertNews(Reason reason, int port) throws InterruptedException {
        PacketIn news = client.receive();
        assertThat(PacketIo.reason(news)).contains(reason);
        assertThat(PacketIo.ingressPort(news)).isEqualTo(port);
    }

    private List<TableEntry> trunks() {
        TableEntry all = TableEntry.newBuilder().setTableId(TRUNK.getTableId()).build();
        return client.read(SwitchClient.entity(all)).stream()
                .map(Entity::getTableEntry)
                .toList();
    }

    private static TableEntry withPort(String hex) {
        TableEntry.Builder entry = TRUNK.toBuilder();
        entry.getMatchBuilder(0).getExactBuilder().setValue(ByteString.fromHex(hex));
        return entry.build();
    }

    private static Update update(Update.Type type, TableEntry entry) {
        return Update.newBuilder()
                .setType(type)
                .setEntity(SwitchClient.entity(entry))
                .build();
    }

    private static Code codeOf(ThrowingCallable call) {
        return Status.fromThrowable(catchThrowable(call)).getCode();
    }

    private static void assertVerdict(MasterArbitrationUpdate verdict, Code code, long highest) {
        assertThat(verdict.getStatus().getCode()).isEqualTo(code.value());
        assertThat(verdict.getElectionId().getLow()).isEqualTo(highest);
    }
}
