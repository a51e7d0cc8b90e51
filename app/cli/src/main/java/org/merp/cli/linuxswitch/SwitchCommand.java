package org.merp.cli.linuxswitch;

import com.google.common.base.Throwables;
import com.google.common.io.Closer;
import com.google.common.util.concurrent.Uninterruptibles;
import io.grpc.ServerCredentials;
import java.io.IOException;
import java.io.PrintWriter;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import org.merp.cli.AddressText;
import org.merp.cli.SocketAddressParser;
import org.merp.linuxswitch.kernel.LinuxSwitch;
import org.merp.linuxswitch.kernel.PortSpec;
import org.merp.linuxswitch.kernel.SwitchSettings;
import org.merp.linuxswitch.server.P4RuntimeServer;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code merp switch}: makes this machine a switch until it is stopped. */
@Command(
        name = "switch",
        description = "Run MERP's fast path in this machine's kernel, and serve P4Runtime for it. Needs root."
                + " Forwarding goes on if it is killed; Ctrl-C or SIGTERM removes everything.",
        footer = {"%nExample:", "  merp switch --interface 1@eth1 --interface 2@eth2 --rate 1G"})
public final class SwitchCommand implements Callable<Integer> {
    @Spec
    private CommandSpec spec;

    @Mixin
    private final PortOptions ports = new PortOptions();

    @Option(
            names = "--p4runtime",
            paramLabel = "[ADDR:]PORT",
            defaultValue = "9559",
            converter = SocketAddressParser.class,
            description =
                    "Where controllers connect (default: ${DEFAULT-VALUE}, on loopback). Any other address needs TLS.")
    private InetSocketAddress address;

    @Mixin
    private final ServerTlsOptions tls = new ServerTlsOptions();

    @Option(
            names = "--emulated",
            description = "The ports are veths to hosts that stand for other machines: a queued packet no longer"
                    + " counts against its sender's socket.")
    private boolean emulated;

    @Override
    public Integer call() throws IOException, InterruptedException {
        // P4Runtime's classes come from an old protoc, which protobuf-java would warn of once for each of them.
        System.setProperty("com.google.protobuf.use_unsafe_pre22_gencode", "true");
        ServerCredentials credentials = tls.credentials(address);
        Map<Long, List<PortSpec>> wanted = ports.byDevice();
        CountDownLatch stopping = new CountDownLatch(1);
        CountDownLatch stopped = new CountDownLatch(1);
        Runtime.getRuntime().addShutdownHook(new Thread(() -> {
            stopping.countDown();
            Uninterruptibles.awaitUninterruptibly(stopped);
        }));
        try (Closer all = Closer.create()) {
            List<LinuxSwitch> switches = new ArrayList<>();
            for (Map.Entry<Long, List<PortSpec>> device : wanted.entrySet()) {
                switches.add(all.register(LinuxSwitch.prepare(device.getKey(), device.getValue())));
            }
            P4RuntimeServer server = all.register(listen(credentials, switches));
            for (LinuxSwitch device : switches) {
                device.program.settings().set(SwitchSettings.Word.EMULATED, emulated ? 1 : 0);
                device.start();
            }
            long adopted = switches.stream()
                    .filter(device -> device.program.isAdopted())
                    .count();
            PrintWriter out = spec.commandLine().getOut();
            out.println("listening p4runtime=" + AddressText.of(server.address()) + " switches=" + switches.size()
                    + " taken_over=" + adopted);
            out.flush();
            stopping.await();
        } finally {
            stopped.countDown();
        }
        return 0;
    }

    private P4RuntimeServer listen(ServerCredentials credentials, List<LinuxSwitch> switches) throws IOException {
        try {
            return P4RuntimeServer.listen(address, credentials, switches);
        } catch (IOException failure) {
            throw new IOException(
                    "cannot listen on " + AddressText.of(address) + " (--p4runtime): "
                            + Throwables.getRootCause(failure).getMessage(),
                    failure);
        }
    }
}
