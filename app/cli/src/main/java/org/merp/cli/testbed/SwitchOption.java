package org.merp.cli.testbed;

import java.util.List;
import java.util.stream.Stream;
import org.merp.dataplane.SwitchKind;
import org.merp.experiment.InputException;
import org.merp.testbed.MachineRequirements;
import org.merp.text.UserText;
import picocli.CommandLine.Option;

/** The {@code --switch} option. */
final class SwitchOption {
    private static final String AUTO = "auto";

    @Option(
            names = "--switch",
            paramLabel = "KIND",
            description = "bmv2, ovs (Open vSwitch), or auto: bmv2 if simple_switch_grpc is on the PATH (the default).")
    private String kind = AUTO;

    /** With {@code auto}, the first kind that is installed. */
    SwitchKind kind() {
        for (SwitchKind each : SwitchKind.values()) {
            if (kind.equalsIgnoreCase(AUTO)
                    ? MachineRequirements.isInstalled(each.program)
                    : kind.equalsIgnoreCase(each.key)) {
                return each;
            }
        }
        if (kind.equalsIgnoreCase(AUTO)) {
            return SwitchKind.OPEN_VSWITCH;
        }
        List<String> known = Stream.concat(
                        Stream.of(AUTO), Stream.of(SwitchKind.values()).map(each -> each.key))
                .toList();
        throw new InputException("--switch: " + UserText.quote(kind) + " is unknown; " + UserText.suggest(kind, known));
    }
}
