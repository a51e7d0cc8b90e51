package org.merp.testbed;

import java.util.List;
import java.util.Map;
import org.merp.experiment.InputException;
import org.merp.experiment.result.Platform;
import org.merp.experiment.text.UserText;

/** A kind of software switch. The Python package's {@code switches.py} starts it, by its key. */
public enum SwitchKind {
    OVS("ovs", Platform.OPEN_VSWITCH, Map.of("ovs-vswitchd", "openvswitch-switch"), 8_000),
    BMV2("bmv2", Platform.BMV2, Map.of("simple_switch_grpc", "p4lang-bmv2"), 4_000);

    private final String key;
    private final Platform platform;

    @SuppressWarnings("ImmutableEnumChecker")
    private final Map<String, String> packageByProgram;

    private final int forwardingsPerSecond;

    SwitchKind(String key, Platform platform, Map<String, String> packageByProgram, int forwardingsPerSecond) {
        this.key = key;
        this.platform = platform;
        this.packageByProgram = packageByProgram;
        this.forwardingsPerSecond = forwardingsPerSecond;
    }

    /** Reads the value of {@code --switch}. With {@code auto} it is BMv2 if that is installed. */
    public static SwitchKind parse(String text) {
        List<String> known = List.of("auto", BMV2.key, OVS.key);
        if (known.stream().noneMatch(text::equalsIgnoreCase)) {
            throw new InputException(
                    "--switch: " + UserText.quote(text) + " is unknown; " + UserText.suggest(text, known));
        }
        boolean bmv2 = text.equalsIgnoreCase("auto")
                ? BMV2.packageByProgram.keySet().stream().allMatch(Requirements::isInstalled)
                : text.equalsIgnoreCase(BMV2.key);
        return bmv2 ? BMV2 : OVS;
    }

    String key() {
        return key;
    }

    Platform platform() {
        return platform;
    }

    /** The programs that it needs, and where each comes from. */
    Map<String, String> packageByProgram() {
        return packageByProgram;
    }

    /** The full packets, each with its acknowledgement, that all switches together forward promptly on two cores. */
    int forwardingsPerSecond() {
        return forwardingsPerSecond;
    }
}
