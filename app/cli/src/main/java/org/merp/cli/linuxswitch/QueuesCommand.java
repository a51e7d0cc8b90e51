package org.merp.cli.linuxswitch;

import java.io.IOException;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.OptionalLong;
import java.util.Set;
import java.util.concurrent.Callable;
import org.merp.cli.LinkRateParser;
import org.merp.cli.testbed.ShareOption;
import org.merp.experiment.InputException;
import org.merp.linuxswitch.kernel.CableEnd;
import org.merp.linuxswitch.kernel.InterfaceSetup;
import org.merp.text.QuantityText;
import org.merp.text.UserText;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code merp queues}: sets up interfaces, once it has found nothing wrong with any of them. */
@Command(
        name = "queues",
        description = "Give interfaces MERP's priority queues at a rate, and turn their offloads off. Needs root.",
        footer = {"%nExamples:", "  merp queues --rate 950M eth1", "  merp queues --rate 10M --peers s1-eth1 s1-eth2"})
public final class QueuesCommand implements Callable<Integer> {
    @Spec
    private CommandSpec spec;

    @Parameters(arity = "1..*", paramLabel = "INTERFACE", description = "Ethernet interfaces of this machine.")
    private List<String> names = new ArrayList<>();

    @Option(
            names = "--rate",
            paramLabel = "RATE",
            description = "What each is shaped to, in IP bytes, such as 950M (default: the rate that MERP or a Mininet"
                    + " TCLink gave it).")
    private String rate;

    @Option(names = "--peers", description = "Also the other end of each veth, in whichever network namespace it is.")
    private boolean peers;

    @Mixin
    private final ShareOption others = new ShareOption();

    @Option(names = "--remove", description = "Take MERP's queues away, and turn the offloads back on.")
    private boolean remove;

    @Override
    public Integer call() throws IOException {
        OptionalLong given =
                rate == null ? OptionalLong.empty() : OptionalLong.of(LinkRateParser.parse(rate, "--rate"));
        double share = others.share().fraction();
        List<List<CableEnd>> cables = cables();
        PrintWriter out = spec.commandLine().getOut();
        if (remove) {
            for (CableEnd end : cables.stream().flatMap(List::stream).toList()) {
                out.println(
                        end.device().name() + (InterfaceSetup.remove(end) ? ": removed" : ": has no queues of MERP's"));
            }
            return 0;
        }
        for (List<CableEnd> ends : cables) {
            InterfaceSetup.requireReplaceable(ends);
            if (given.isEmpty() && InterfaceSetup.slowest(ends).isEmpty()) {
                throw new InputException(ends.get(0).device().name() + " has no rate of its own; give --rate");
            }
        }
        for (List<CableEnd> ends : cables) {
            long rateBps = given.orElseGet(() -> InterfaceSetup.slowest(ends).orElseThrow());
            InterfaceSetup.setUp(ends, rateBps, share);
            ends.forEach(end -> out.println(end.device().name() + ": " + QuantityText.exactRate(rateBps)));
        }
        return 0;
    }

    /** Each once, even if both of its ends are named. */
    private List<List<CableEnd>> cables() throws IOException {
        List<List<CableEnd>> cables = new ArrayList<>();
        Set<String> seen = new HashSet<>();
        for (String name : names) {
            if (!InterfaceSetup.exists(name)) {
                throw new InputException("there is no Ethernet interface " + UserText.quote(name));
            }
            if (seen.add(name)) {
                List<CableEnd> ends = peers ? InterfaceSetup.readCable(name) : List.of(InterfaceSetup.read(name));
                ends.stream()
                        .filter(end -> end.namespace().file().isEmpty())
                        .forEach(end -> seen.add(end.device().name()));
                cables.add(ends);
            }
        }
        return cables;
    }
}
