package org.merp.transport.udp;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.NetworkInterface;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Reads the rates of the interfaces of the calling thread's network namespace. It blocks, since it runs tc. */
final class InterfaceRates {
    private static final Pattern PLAIN_NAME = Pattern.compile("\\w[\\w.+-]*");
    private static final Pattern SHAPER = Pattern.compile(
            "^(?:qdisc tbf \\S+ root .*?rate|class htb \\S+ root .*?ceil) (\\d{1,12})([KMGT]?)bit", Pattern.MULTILINE);

    /** It lets what no filter claims pass unshaped. */
    private static final Pattern OPEN_HTB = Pattern.compile("^qdisc htb \\S+ root .* default 0 ", Pattern.MULTILINE);

    private static final long TC_SECONDS = 2;

    private InterfaceRates() {}

    /** By the interfaces' addresses. One whose rate cannot be found is left out. */
    static Map<InetAddress, HostLinks.Link> read() {
        Map<InetAddress, HostLinks.Link> links = new HashMap<>();
        for (NetworkInterface device : devices()) {
            String name = device.getName();
            if (PLAIN_NAME.matcher(name).matches() && device.inetAddresses().anyMatch(ip -> !ip.isLoopbackAddress())) {
                OptionalLong shaped = shapedBps(queues(name));
                (shaped.isPresent() ? shaped : statedBps(device))
                        .ifPresent(rateBps -> device.inetAddresses()
                                .forEach(address -> links.put(address, new HostLinks.Link(name, rateBps))));
            }
        }
        return links;
    }

    /** @param queues what tc shows of an interface's qdiscs and classes */
    static OptionalLong shapedBps(String queues) {
        return OPEN_HTB.matcher(queues).find()
                ? OptionalLong.empty()
                : SHAPER.matcher(queues)
                        .results()
                        .mapToLong(rate -> Long.parseLong(rate.group(1))
                                * (long)
                                        Math.pow(1000, rate.group(2).isEmpty() ? 0 : "KMGT".indexOf(rate.group(2)) + 1))
                        .max();
    }

    private static List<NetworkInterface> devices() {
        try {
            return Collections.list(NetworkInterface.getNetworkInterfaces());
        } catch (IOException none) {
            return List.of();
        }
    }

    private static String queues(String name) {
        Optional<String> tc = Stream.of("/usr/sbin/tc", "/sbin/tc", "/usr/bin/tc")
                .filter(file -> Files.isExecutable(Path.of(file)))
                .findFirst();
        if (tc.isEmpty()) {
            return "";
        }
        try {
            Process process = new ProcessBuilder(tc.get(), "-batch", "-")
                    .redirectError(ProcessBuilder.Redirect.DISCARD)
                    .start();
            process.onExit().orTimeout(TC_SECONDS, TimeUnit.SECONDS).exceptionally(late -> process.destroyForcibly());
            try (OutputStream input = process.getOutputStream()) {
                input.write(Stream.of("qdisc", "class")
                        .map(kind -> kind + " show dev " + name + "\n")
                        .collect(Collectors.joining())
                        .getBytes(ISO_8859_1));
            }
            return new String(process.getInputStream().readAllBytes(), ISO_8859_1);
        } catch (IOException unreadable) {
            return "";
        }
    }

    /** /sys may show another namespace's interface of this name. A tunnel's speed is made up. */
    private static OptionalLong statedBps(NetworkInterface device) {
        Path folder = Path.of("/sys/class/net", device.getName());
        try {
            boolean real = number(folder.resolve("ifindex")) == device.getIndex()
                    && !Files.exists(folder.resolve("tun_flags"));
            long megabits = real ? number(folder.resolve("speed")) : 0;
            return megabits > 0 ? OptionalLong.of(megabits * 1_000_000) : OptionalLong.empty();
        } catch (IOException | NumberFormatException unstated) {
            return OptionalLong.empty();
        }
    }

    private static long number(Path file) throws IOException {
        return Integer.parseInt(Files.readString(file, ISO_8859_1).strip());
    }
}
