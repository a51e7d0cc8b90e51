package org.merp.cli.testbed;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.merp.dataplane.SwitchKind;
import org.merp.experiment.InputException;
import org.merp.testbed.SwitchChoice;
import org.merp.text.UserText;
import picocli.CommandLine.Option;

/** The {@code --switch} option. */
final class SwitchOption {
    private static final String AUTO = "auto";

    @Option(
            names = "--switch",
            paramLabel = "KIND",
            description = "bmv2, linux (eBPF in the kernel), ovs (Open vSwitch), or auto, which is the first of"
                    + " these that can run (the default).")
    private String kind = AUTO;

    private Optional<String> reason = Optional.empty();

    /** After {@link #kind}: which kind {@code auto} was, and why. */
    Optional<String> reason() {
        return reason;
    }

    SwitchKind kind() {
        if (kind.equalsIgnoreCase(AUTO)) {
            SwitchChoice choice = SwitchChoice.automatic();
            reason = Optional.of(choice.reason());
            return choice.kind();
        }
        for (SwitchKind each : SwitchKind.inSoftware()) {
            if (kind.equalsIgnoreCase(each.key)) {
                return each;
            }
        }
        List<String> known = Stream.concat(
                        Stream.of(AUTO), SwitchKind.inSoftware().stream().map(each -> each.key))
                .toList();
        throw new InputException("--switch: " + UserText.quote(kind) + " is unknown; " + UserText.suggest(kind, known));
    }
}
