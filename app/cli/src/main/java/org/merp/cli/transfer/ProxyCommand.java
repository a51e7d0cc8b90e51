package org.merp.cli.transfer;

import com.google.common.net.HostAndPort;
import com.google.common.primitives.Ints;
import java.io.IOException;
import java.io.PrintWriter;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.merp.cli.AddressText;
import org.merp.cli.SocketAddressParser;
import org.merp.experiment.InputException;
import org.merp.proxy.ProxyCounter;
import org.merp.proxy.ProxyServer;
import org.merp.proxy.ProxySettings;
import org.merp.text.UserText;
import org.merp.transport.SharedKey;
import org.merp.transport.protocol.TransportSettings;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code merp proxy}. */
@Command(
        name = "proxy",
        description = "Carry this host's HTTP and TCP traffic to other hosts' proxies over MERP, until Ctrl-C.",
        footer = {
            "",
            "Examples:",
            "  merp proxy --bind 10.0.0.2 --allow 80,873 --key-file key",
            "  merp proxy --bind 10.0.0.1 --forward 8730:10.0.0.2:873 --key-file key",
            "  http_proxy=http://127.0.0.1:3128 curl http://10.0.0.2/"
        })
public final class ProxyCommand implements Callable<Integer> {
    private static final int LAST_PORT = 65_535;

    @Spec
    private CommandSpec spec;

    @Option(
            names = "--bind",
            paramLabel = "ADDR",
            description = "Where it meets its peers (default: ${DEFAULT-VALUE}). Beyond loopback it needs a key.")
    private String bind = "127.0.0.1";

    @Option(
            names = "--port",
            paramLabel = "UDP_PORT",
            description = "Its port there, the same on every host (default: ${DEFAULT-VALUE}).")
    private String port = "7070";

    @Option(
            names = "--listen",
            paramLabel = "[ADDR:]PORT",
            converter = SocketAddressParser.class,
            description = "Where local programs reach it as an HTTP proxy (default: 3128 on loopback, if free).")
    private InetSocketAddress listen;

    @Option(
            names = "--allow",
            paramLabel = "PORT",
            split = ",",
            description = "The TCP ports, at its own address, to which peers may connect (default: none).")
    private List<String> allowed = new ArrayList<>();

    @Option(
            names = "--forward",
            paramLabel = "LOCAL_PORT:HOST:PORT",
            description = "Carry connections to a port on loopback to another host's port. May be repeated.")
    private List<String> forwards = new ArrayList<>();

    @Mixin
    private KeyOption key;

    @Mixin
    private LinkOptions link;

    @Override
    public Integer call() throws IOException, InterruptedException {
        ProxySettings settings = settings();
        PrintWriter out = spec.commandLine().getOut();
        Consumer<String> print = line -> {
            out.println(line);
            out.flush();
        };
        QuietEndpoint.prepare();
        try (ProxyServer proxy = ProxyServer.start(settings, task -> new Thread(task, "merp-proxy"), print)) {
            Runtime.getRuntime().addShutdownHook(new Thread(() -> print.accept(stop(proxy))));
            print.accept("listening peers=" + AddressText.of(proxy.peers())
                    + proxy.listening()
                            .map(address -> " http=" + AddressText.of(address))
                            .orElse("")
                    + proxy.forwards().stream()
                            .map(address -> " forward=" + AddressText.of(address))
                            .collect(Collectors.joining()));
            new CountDownLatch(1).await();
        }
        return 0;
    }

    private static String stop(ProxyServer proxy) {
        proxy.close();
        return Stream.of(ProxyCounter.values())
                .map(counter -> counter.name().toLowerCase(Locale.ROOT) + "=" + proxy.count(counter))
                .collect(Collectors.joining(" ", "stopped: ", ""));
    }

    private ProxySettings settings() {
        InetAddress host = OptionValue.read("--bind", () -> HostPortParser.host(bind));
        Optional<SharedKey> shared = key.key();
        Optional<InetSocketAddress> http = Optional.ofNullable(listen).or(ProxyCommand::usualAddress);
        requireKeyBeyondLoopback("--bind", host, shared);
        http.ifPresent(address -> requireKeyBeyondLoopback("--listen", address.getAddress(), shared));
        Map<InetSocketAddress, HostAndPort> targets = new LinkedHashMap<>();
        forwards.forEach(text -> OptionValue.read("--forward", () -> add(text, targets)));
        return new ProxySettings(
                new InetSocketAddress(host, OptionValue.read("--port", () -> port(port, 0))),
                http,
                allowed.stream()
                        .map(text -> OptionValue.read("--allow", () -> port(text, 1)))
                        .collect(Collectors.toSet()),
                targets,
                shared,
                link.apply(TransportSettings.defaults()));
    }

    /** A proxy that only serves peers should start beside another program that has this port. */
    private static Optional<InetSocketAddress> usualAddress() {
        InetSocketAddress usual = new InetSocketAddress(InetAddress.getLoopbackAddress(), 3128);
        try (ServerSocket free = new ServerSocket()) {
            free.bind(usual);
            return Optional.of(usual);
        } catch (IOException taken) {
            return Optional.empty();
        }
    }

    private static void requireKeyBeyondLoopback(String option, InetAddress address, Optional<SharedKey> shared) {
        if (!address.isLoopbackAddress() && shared.isEmpty()) {
            throw new InputException(option + " " + address.getHostAddress()
                    + " is beyond loopback, which needs --key-file; make a key with 'openssl rand -hex 32'");
        }
    }

    private static HostAndPort add(String text, Map<InetSocketAddress, HostAndPort> targets) {
        String[] parts = text.split(":", 2);
        HostAndPort target = HostAndPort.fromString(parts.length == 2 ? parts[1] : "");
        if (target.getPortOrDefault(0) == 0 || target.getHost().isEmpty()) {
            throw new InputException(UserText.quote(text) + " is not LOCAL_PORT:HOST:PORT, such as 8730:10.0.0.2:873");
        }
        if (targets.put(new InetSocketAddress(InetAddress.getLoopbackAddress(), port(parts[0], 0)), target) != null) {
            throw new InputException("the local port " + parts[0] + " is given twice");
        }
        return target;
    }

    private static int port(String text, int least) {
        Integer port = Ints.tryParse(text.strip());
        if (port == null || port < least || port > LAST_PORT) {
            throw new InputException(UserText.quote(text) + " is not a port from " + least + " to " + LAST_PORT);
        }
        return port;
    }
}
