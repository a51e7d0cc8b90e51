package org.merp.cli.testbed;

import org.merp.testbed.SwitchKind;
import picocli.CommandLine.Option;

/** The {@code --switch} option. */
final class SwitchOption {
    @Option(
            names = "--switch",
            paramLabel = "KIND",
            description = "bmv2, ovs (Open vSwitch), or auto: bmv2 if simple_switch_grpc is on the PATH (the default).")
    private String kind = "auto";

    SwitchKind kind() {
        return SwitchKind.parse(kind);
    }
}
