package org.merp.cli.linuxswitch;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.merp.cli.LinkRateParser;
import org.merp.cli.testbed.ShareOption;
import org.merp.experiment.InputException;
import org.merp.linux.NetworkDevice;
import org.merp.linuxswitch.kernel.LinkQueues;
import org.merp.linuxswitch.kernel.PortSpec;
import org.merp.pipeconf.Pipeconf;
import org.merp.text.UserText;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options of {@code merp switch} that say which ports it has, and what queues. */
final class PortOptions {
    private static final Pattern PORT = Pattern.compile("(?:(\\d{1,18}):)?(\\d{1,9})@([\\w.+-]+)(?:@(.+))?");
    private static final int MOST_BUFFER_PACKETS = 1_000_000;

    @Option(
            names = "--interface",
            required = true,
            paramLabel = "[DEVICE:]PORT@NAME[@RATE]",
            description = "A port and its interface, as in 1@eth1. Repeat it for each. Ports with another DEVICE"
                    + " id than 1 make up further switches.")
    private List<String> interfaces = new ArrayList<>();

    @Option(
            names = "--rate",
            paramLabel = "RATE",
            description = "What each port without a rate of its own is shaped to, in IP bytes, such as 950M.")
    private String rate;

    @Option(names = "--buffer", paramLabel = "PACKETS", description = "Of each queue (default: ${DEFAULT-VALUE}).")
    private int bufferPackets = LinkQueues.DEFAULT_BUFFER_PACKETS;

    @Mixin
    private final ShareOption others = new ShareOption();

    Map<Long, List<PortSpec>> byDevice() {
        if (bufferPackets < 1 || bufferPackets > MOST_BUFFER_PACKETS) {
            throw new InputException("--buffer must be from 1 to " + MOST_BUFFER_PACKETS + " packets");
        }
        Map<Long, List<PortSpec>> devices = new TreeMap<>();
        Set<Integer> used = new HashSet<>();
        for (String text : interfaces) {
            Matcher parts = PORT.matcher(text);
            refuseUnless(parts.matches(), text, "it is not [DEVICE:]PORT@NAME[@RATE], such as 1@eth1");
            int number = Integer.parseInt(parts.group(2));
            refuseUnless(number < Pipeconf.CPU_PORT, text, "ports are numbered from 0 to " + (Pipeconf.CPU_PORT - 1));
            String portRate = parts.group(4) == null ? rate : parts.group(4);
            refuseUnless(portRate != null, text, "it has no rate; give --rate");
            long rateBps = LinkRateParser.parse(portRate, parts.group(4) == null ? "--rate" : "--interface: the rate");
            Optional<NetworkDevice> device = NetworkDevice.named(parts.group(3));
            refuseUnless(device.isPresent(), text, "there is no such interface");
            refuseUnless(device.get().isEthernet(), text, "that is no Ethernet interface");
            refuseUnless(used.add(device.get().index()), text, "that interface is given twice");
            List<PortSpec> ports = devices.computeIfAbsent(
                    parts.group(1) == null ? 1 : Long.parseLong(parts.group(1)), any -> new ArrayList<>());
            refuseUnless(ports.stream().noneMatch(port -> port.number() == number), text, "that port is given twice");
            ports.add(new PortSpec(
                    number,
                    device.get(),
                    new LinkQueues(rateBps, bufferPackets, others.share().fraction())));
        }
        return devices;
    }

    private static void refuseUnless(boolean valid, String text, String reason) {
        if (!valid) {
            throw new InputException("--interface " + UserText.quote(text) + ": " + reason);
        }
    }
}
