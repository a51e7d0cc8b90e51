package org.merp.cli.testbed;

import org.merp.testbed.SwitchKind;
import picocli.CommandLine.Option;

/** The {@code --switch} option. */
final class SwitchOption {
    @Option(
            names = "--switch",
            paramLabel = "KIND",
            description = "auto or ovs, which is Open vSwitch (default: auto).")
    private String kind = "auto";

    SwitchKind kind() {
        return SwitchKind.parse(kind);
    }
}
