package org.merp.pipeconf;

import com.google.common.primitives.Shorts;
import com.google.protobuf.ByteString;
import java.util.Arrays;
import java.util.Optional;
import p4.v1.P4RuntimeOuterClass.CloneSessionEntry;
import p4.v1.P4RuntimeOuterClass.Entity;
import p4.v1.P4RuntimeOuterClass.Index;
import p4.v1.P4RuntimeOuterClass.MeterConfig;
import p4.v1.P4RuntimeOuterClass.MeterEntry;
import p4.v1.P4RuntimeOuterClass.PacketIn;
import p4.v1.P4RuntimeOuterClass.PacketMetadata;
import p4.v1.P4RuntimeOuterClass.PacketOut;
import p4.v1.P4RuntimeOuterClass.PacketReplicationEngineEntry;
import p4.v1.P4RuntimeOuterClass.Replica;
import p4.v1.P4RuntimeOuterClass.TableEntry;

/** Packets to and from the controller, and the settings that decide which it gets. */
public final class PacketIo {
    /** The clone session that carries every packet-in but a probe. */
    public static final int COPY_SESSION = 1;

    private PacketIo() {}

    /** To be inserted once. Until then only probes reach the controller. */
    public static Entity copySession() {
        return copySession(Pipeconf.CPU_PORT, 1);
    }

    /** Stratum takes only the instance 0. */
    public static Entity copySession(int cpuPort, int instance) {
        CloneSessionEntry.Builder session = CloneSessionEntry.newBuilder()
                .setSessionId(COPY_SESSION)
                .addReplicas(Replica.newBuilder().setEgressPort(cpuPort).setInstance(instance));
        return Entity.newBuilder()
                .setPacketReplicationEngineEntry(
                        PacketReplicationEngineEntry.newBuilder().setCloneSessionEntry(session))
                .build();
    }

    /** To be modified, never inserted. Until then there is no limit. */
    public static Entity copyLimit(Reason reason, long packetsPerSecond, long burstPackets) {
        return copyLimit(P4Names.METER_COPY_METER, reason, packetsPerSecond, burstPackets);
    }

    /** The same for any program's copy meter. */
    public static Entity copyLimit(Symbol copyMeter, Reason reason, long packetsPerSecond, long burstPackets) {
        MeterEntry.Builder meter = MeterEntry.newBuilder()
                .setMeterId(copyMeter.id())
                .setIndex(Index.newBuilder().setIndex(reason.code()))
                .setConfig(MeterConfig.newBuilder()
                        .setCir(packetsPerSecond)
                        .setCburst(burstPackets)
                        .setPir(packetsPerSecond)
                        .setPburst(burstPackets));
        return Entity.newBuilder().setMeterEntry(meter).build();
    }

    /** {@link #reportThreshold(long, long)} with one size for all types. */
    public static TableEntry reportThreshold(long sizeBytes) {
        return reportThreshold(sizeBytes, sizeBytes);
    }

    /**
     * To be modified, never inserted: flows with less payload than this are not reported. Both sizes start at zero.
     *
     * @param sizeBytes for SYNs and DETs
     * @param finThresholdBytes for FINs
     */
    public static TableEntry reportThreshold(long sizeBytes, long finThresholdBytes) {
        return new TableEntryBuilder(P4Names.TABLE_REPORT_THRESHOLD, P4Names.ACTION_REPORT_FROM)
                .param(P4Names.REPORT_FROM_SIZE_BYTES, sizeBytes)
                .param(P4Names.REPORT_FROM_FIN_SIZE_BYTES, finThresholdBytes)
                .buildDefault();
    }

    /** Sends a frame out of a port as it is. The port is at full width, since BMv2 misreads a shorter one. */
    public static PacketOut out(int port, ByteString frame) {
        return PacketOut.newBuilder()
                .setPayload(frame)
                .addMetadata(PacketMetadata.newBuilder()
                        .setMetadataId(P4Names.PACKET_OUT_EGRESS_PORT.id())
                        .setValue(ByteString.copyFrom(Shorts.toByteArray((short) port))))
                .build();
    }

    public static int ingressPort(PacketIn packet) {
        return ByteStrings.metadata(packet, P4Names.PACKET_IN_INGRESS_PORT).intValue();
    }

    /** Empty if the switch runs some other program. */
    public static Optional<Reason> reason(PacketIn packet) {
        int code = ByteStrings.metadata(packet, P4Names.PACKET_IN_REASON).intValue();
        return Arrays.stream(Reason.values()).filter(r -> r.code() == code).findFirst();
    }
}
