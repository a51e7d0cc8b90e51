package org.merp.pipeconf;

import com.google.common.hash.Hashing;
import com.google.common.io.Resources;
import com.google.protobuf.ByteString;
import com.google.protobuf.TextFormat;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URL;
import java.nio.charset.StandardCharsets;
import p4.config.v1.P4InfoOuterClass.P4Info;
import p4.v1.P4RuntimeOuterClass.ForwardingPipelineConfig;

/** The compiled v1model program, and what BMv2 must be started with to run it. */
public final class Pipeconf {
    /** For {@code --cpu-port}. Other ports are numbered below it. */
    public static final int CPU_PORT = 255;

    /** What the programs write for a packet that has no port. */
    public static final int NO_PORT = 511;

    /** For {@code --priority-queues}. BMv2 silently drops a packet that names a queue which it lacks. */
    public static final int QUEUES = 4;

    /**
     * As a packet-out's port: back to the controller, through the highest queue. The top three of the port's 16 bits
     * name the queue.
     */
    public static final int CPU_PORT_HIGHEST_QUEUE = (QUEUES - 1) << 13 | CPU_PORT;

    /** The unit of the switch's clock, and so of a port profile's hold times. */
    public static final long TICK_NANOS = 1000;

    private Pipeconf() {}

    public static URL bmv2Json() {
        return Resources.getResource(Pipeconf.class, "merp.json");
    }

    /** The P4Info, in protobuf's text format. */
    public static URL p4Info() {
        return Resources.getResource(Pipeconf.class, "merp.p4info.txtpb");
    }

    /** The Tofino program's, in the same format. */
    public static URL tofinoP4Info() {
        return Resources.getResource(Pipeconf.class, "tofino.p4info.txt");
    }

    /** The digests of the source that the Tofino program was last compiled from, as {@code sha256sum} prints them. */
    public static URL tofinoSources() {
        return Resources.getResource(Pipeconf.class, "tofino.sha256");
    }

    public static P4Info parse(URL p4Info) {
        try {
            return TextFormat.parse(Resources.toString(p4Info, StandardCharsets.UTF_8), P4Info.class);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The program as P4Runtime pushes it. Its cookie is a digest, which tells whether a switch already runs it. */
    public static ForwardingPipelineConfig config() {
        try {
            return config(parse(p4Info()), Resources.toByteArray(bmv2Json()));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The same for any compiled form. */
    public static ForwardingPipelineConfig config(P4Info info, byte[] compiled) {
        long digest = Hashing.sha256().hashBytes(compiled).asLong();
        return ForwardingPipelineConfig.newBuilder()
                .setP4Info(info)
                .setP4DeviceConfig(ByteString.copyFrom(compiled))
                .setCookie(ForwardingPipelineConfig.Cookie.newBuilder().setCookie(digest))
                .build();
    }
}
