package org.merp.cli.controller;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.grpc.ChannelCredentials;
import io.grpc.ManagedChannel;
import io.grpc.Server;
import io.grpc.Status;
import io.grpc.TlsServerCredentials;
import io.grpc.netty.NettyChannelBuilder;
import io.grpc.netty.NettyServerBuilder;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.merp.cli.Main;
import org.merp.dataplane.SwitchKind;
import org.merp.experiment.InputException;
import org.merp.testbed.MachineRequirements;
import org.merp.testbed.sandbox.JavaCommand;
import org.merp.testbed.sandbox.Sandbox;
import p4.v1.P4RuntimeGrpc;
import p4.v1.P4RuntimeOuterClass.WriteRequest;
import picocli.CommandLine;

@Timeout(value = 90, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class P4TlsTest {
    private static final String CERTIFICATES = """
            set -e
            new() { openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -noenc \
                -subj "/CN=$1" -keyout "$1.key" -out "$1.pem" "${@:2}"; }
            signed() { new "$1" -CA "$2.pem" -CAkey "$2.key" -addext basicConstraints=CA:FALSE "${@:3}"; }
            new ca
            new other-ca
            signed switch ca -addext subjectAltName=IP:127.0.0.1
            signed misnamed ca -addext subjectAltName=IP:127.0.0.2
            signed controller ca
            signed stranger other-ca
            """;

    @TempDir
    static Path folder;

    @BeforeAll
    static void makeCertificates() throws Exception {
        int status = new ProcessBuilder("bash", "-c", CERTIFICATES)
                .directory(folder.toFile())
                .start()
                .waitFor();
        assumeTrue(status != 127, "needs openssl");
        assertThat(status).isZero();
    }

    @ParameterizedTest
    @CsvSource({
        "switch,   NONE,    ca=ca.pem,                                        true",
        "switch,   REQUIRE, ca=ca.pem cert=controller.pem key=controller.key, true",
        "switch,   REQUIRE, ca=ca.pem,                                        false",
        "switch,   REQUIRE, ca=ca.pem cert=stranger.pem key=stranger.key,     false",
        "switch,   NONE,    ca=other-ca.pem,                                  false",
        "misnamed, NONE,    ca=ca.pem,                                        false"
    })
    void callsGetThroughOnlyIfBothEndsAreWhoTheyShouldBe(
            String shown, TlsServerCredentials.ClientAuth asked, String options, boolean getsThrough)
            throws IOException {
        TlsServerCredentials.Builder tls = TlsServerCredentials.newBuilder()
                .keyManager(file(shown + ".pem").toFile(), file(shown + ".key").toFile())
                .trustManager(file("ca.pem").toFile())
                .clientAuth(asked);
        Server server = NettyServerBuilder.forAddress(new InetSocketAddress("127.0.0.1", 0), tls.build())
                .build()
                .start();
        ManagedChannel channel = NettyChannelBuilder.forAddress(
                        new InetSocketAddress("127.0.0.1", server.getPort()), credentials(options))
                .build();
        Throwable answer =
                catchThrowable(() -> P4RuntimeGrpc.newBlockingStub(channel).write(WriteRequest.getDefaultInstance()));
        channel.shutdownNow();
        server.shutdownNow();

        // The server has no service, and says so to a call that reaches it.
        assertThat(Status.fromThrowable(answer).getCode() == Status.Code.UNIMPLEMENTED)
                .as("%s", answer)
                .isEqualTo(getsThrough);
    }

    @ParameterizedTest
    @CsvSource({
        "ca=absent.pem,                                    absent.pem: no such file",
        "ca=ca.key,                                        ca.key: this holds no certificate",
        "ca=ca.pem cert=controller.pem key=controller.pem, PKCS #8",
        "ca=ca.pem cert=controller.pem,                    need each other",
        "cert=controller.pem key=controller.key,           --p4runtime-ca"
    })
    void filesThatWillNotDoAreRefusedAtTheStart(String options, String message) {
        assertThatExceptionOfType(InputException.class)
                .isThrownBy(() -> credentials(options))
                .withMessageContaining(message);
    }

    @Test
    void realBmv2IsProgrammedOverMutualTls() throws IOException {
        List<String> missing = MachineRequirements.missing(SwitchKind.BMV2);
        assumeTrue(missing.isEmpty(), () -> "needs " + String.join("; ", missing));
        String script = """
                mount -t sysfs sysfs /sys && ip link set lo up || exit
                # A build without nanomsg refuses this option.
                own=$(simple_switch_grpc --help 2>&1 | grep -o -m 1 -e --notifications-addr)
                simple_switch_grpc --no-p4 --device-id 1 ${own:+$own ipc://notifications} -- \
                    --grpc-server-addr 127.0.0.1:9559 --cpu-port 255 --priority-queues 4 \
                    --grpc-server-ssl --grpc-server-cert switch.pem --grpc-server-key switch.key \
                    --grpc-server-cacert ca.pem --grpc-server-with-client-auth &
                timeout 60 "$@" --p4runtime 's1 127.0.0.1:9559 1 1-2' \
                    --p4runtime-ca ca.pem --p4runtime-cert controller.pem --p4runtime-key controller.key
                """;
        ProcessBuilder isolated = new ProcessBuilder("unshare", "--net", "--mount", "--pid", "--kill-child");
        isolated.command().addAll(List.of("sh", "-c", script, "sh"));
        isolated.command().addAll(JavaCommand.of(Main.class, List.of("controller")));
        isolated.environment().put("PATH", Sandbox.searchPath());
        Process both =
                isolated.directory(folder.toFile()).redirectErrorStream(true).start();
        try {
            // That line comes once the switch has confirmed its writes.
            StringBuilder log = new StringBuilder();
            boolean ready = both.inputReader()
                    .lines()
                    .anyMatch(line -> log.append(line).append('\n').indexOf("status switches=1") >= 0);
            assertThat(ready).as("%s", log).isTrue();
        } finally {
            both.destroyForcibly();
        }
    }

    /** From words such as {@code ca=ca.pem}. */
    private static ChannelCredentials credentials(String options) {
        String[] arguments = Stream.of(options.split(" "))
                .map(option -> "--p4runtime-" + option.replace("=", "=" + folder + "/"))
                .toArray(String[]::new);
        return CommandLine.populateCommand(new TlsOptions(), arguments).credentials(true);
    }

    private static Path file(String name) {
        return folder.resolve(name);
    }
}
