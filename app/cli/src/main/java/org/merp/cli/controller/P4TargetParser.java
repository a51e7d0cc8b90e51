package org.merp.cli.controller;

import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.merp.cli.LinkRateParser;
import org.merp.cli.SocketAddressParser;
import org.merp.control.device.SwitchPort;
import org.merp.dataplane.p4.P4Pipeline;
import org.merp.experiment.InputException;
import org.merp.experiment.input.InputLimits;
import org.merp.experiment.input.TextFile;
import org.merp.standalone.p4runtime.P4Target;
import org.merp.text.UserText;
import picocli.CommandLine.TypeConversionException;

/** Reads P4Runtime switches, each of which is a line {@code NAME [ADDR:]PORT DEVICE_ID PORTS}. */
final class P4TargetParser {
    private static final long DEFAULT_RATE_BPS = 1_000_000_000;
    private static final Pattern VERSION = Pattern.compile("(?i)version[:\\s]\\s*(\\S+)");
    private static final Pattern NAME = Pattern.compile("[A-Za-z][\\w.-]{0,63}");
    private static final Pattern PORTS = Pattern.compile("(\\d{1,9})(?:-(\\d{1,9}))?(?:@(.+))?");

    private final P4Pipeline pipeline;
    private final OptionalLong linkRateBps;
    private final List<P4Target> targets = new ArrayList<>();
    private final Set<Object> taken = new HashSet<>();

    /** @param linkRateBps if present, the rate of every port */
    P4TargetParser(P4Pipeline pipeline, OptionalLong linkRateBps) {
        this.pipeline = pipeline;
        this.linkRateBps = linkRateBps;
    }

    List<P4Target> all() {
        return List.copyOf(targets);
    }

    /** Adds a file's switches. They follow the line {@code version: 1}, and {@code #} starts a comment. */
    void read(Path path) {
        TextFile file = TextFile.read(path, InputLimits.SCENARIO_FILE_BYTES);
        List<TextFile.Line> lines =
                file.lines().filter(line -> !line.isComment()).toList();
        Matcher version = VERSION.matcher(lines.isEmpty() ? "" : content(lines.get(0)));
        if (!version.matches() || !version.group(1).equals("1")) {
            throw file.refusal(
                    lines.isEmpty() ? 1 : lines.get(0).number(), "a list of switches starts with 'version: 1'");
        }
        if (lines.size() == 1) {
            throw file.refusal("it lists no switch");
        }
        for (TextFile.Line line : lines.subList(1, lines.size())) {
            file.at(line.number(), () -> add(TextFile.decoded(content(line))));
        }
    }

    P4Target add(String line) {
        String[] words = line.strip().split("\\h+", 4);
        if (words.length < 4) {
            throw new InputException(
                    UserText.quote(line) + " is not NAME [ADDR:]PORT DEVICE_ID PORTS, as in 'e1 9559 1 1-4'");
        }
        P4Target target = new P4Target(name(words[0]), address(words[1]), deviceId(words[2]), ports(words[3]));
        if (!taken.add(target.name())) {
            throw new InputException("two switches are named " + target.name());
        }
        if (!taken.add(List.of(target.address(), target.deviceId()))) {
            throw new InputException(target.name() + " has the address and device id of an earlier switch");
        }
        targets.add(target);
        InputLimits.check(targets.size(), InputLimits.SWITCHES, "switches");
        return target;
    }

    private static String content(TextFile.Line line) {
        return line.text().replaceFirst("#.*", "").strip();
    }

    private static String name(String word) {
        if (!NAME.matcher(word).matches()) {
            throw new InputException(UserText.quote(word)
                    + " is not a switch's name: a letter, then up to 63 letters, digits, '_', '.' or '-'");
        }
        return word;
    }

    private static InetSocketAddress address(String word) {
        try {
            return new SocketAddressParser().convert(word);
        } catch (TypeConversionException refused) {
            throw new InputException(refused.getMessage(), refused);
        }
    }

    private static long deviceId(String word) {
        try {
            return Long.parseUnsignedLong(word);
        } catch (NumberFormatException refused) {
            throw new InputException(UserText.quote(word) + " is not a device id, which is a whole number", refused);
        }
    }

    private List<SwitchPort> ports(String text) {
        Map<Integer, SwitchPort> ports = new TreeMap<>();
        for (String item : text.split("[,\\h]+", -1)) {
            Matcher range = PORTS.matcher(item);
            if (!range.matches()) {
                throw new InputException(UserText.quote(item) + " is not a port or a range, as in 4, 1-3 or 1-3@10G");
            }
            int first = Integer.parseInt(range.group(1));
            int last = range.group(2) == null ? first : Integer.parseInt(range.group(2));
            if (first > last || !IntStream.rangeClosed(first, last).allMatch(pipeline::hasPort)) {
                throw new InputException(UserText.quote(item) + ": " + pipeline.portNumbers());
            }
            long rateBps = rateBps(range.group(3));
            for (int number = first; number <= last; number++) {
                if (ports.put(number, new SwitchPort(number, true, rateBps)) != null) {
                    throw new InputException("port " + number + " is listed twice");
                }
            }
        }
        return List.copyOf(ports.values());
    }

    private long rateBps(String own) {
        if (own == null) {
            return linkRateBps.orElse(DEFAULT_RATE_BPS);
        }
        if (linkRateBps.isPresent()) {
            throw new InputException("a port cannot have its own rate, since --link-rate sets them all");
        }
        return LinkRateParser.parse(own, "a port's rate");
    }
}
