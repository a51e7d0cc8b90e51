package org.merp.testbed;

import com.google.common.base.Splitter;
import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.merp.dataplane.SwitchKind;
import org.merp.linuxswitch.kernel.KernelProgram;
import org.merp.testbed.sandbox.Sandbox;

/** What the testbed needs of the machine. */
public final class MachineRequirements {
    private static final Map<String, String> PACKAGE_BY_PROGRAM = Map.of(
            "mnexec", "mininet",
            "ifconfig", "net-tools",
            "tc", "iproute2",
            "ethtool", "ethtool",
            "sysctl", "procps",
            "mount", "mount",
            "setpriv", "util-linux",
            "unshare", "util-linux");

    private MachineRequirements() {}

    /** The one place that decides whether the testbed can run here. The exception names all that is missing. */
    public static void check(SwitchKind kind) throws UnavailableException {
        List<String> missing = missing(kind);
        if (!missing.isEmpty()) {
            throw new UnavailableException(missing);
        }
    }

    /** Phrases that follow "the testbed needs"; empty if it can run. */
    public static List<String> missing(SwitchKind kind) {
        if (!System.getProperty("os.name").equals("Linux")) {
            return List.of("Linux");
        }
        List<String> missing = new ArrayList<>();
        if (!isRoot()) {
            missing.add("root (run it with sudo)");
        }
        new TreeMap<>(PACKAGE_BY_PROGRAM).forEach((program, from) -> {
            if (!isInstalled(program)) {
                missing.add(program + " (package " + from + ")");
            }
        });
        switchProblem(kind).ifPresent(missing::add);
        if (!Files.isDirectory(Sandbox.pythonPath().resolve("merp_testbed"))) {
            missing.add("its Python package in " + Sandbox.pythonPath());
        }
        if (missing.isEmpty()) {
            probeKernel(missing);
        }
        return missing;
    }

    /** What this kind of switch lacks here, as a phrase that follows "needs". */
    static Optional<String> switchProblem(SwitchKind kind) {
        if (!isInstalled(kind.program)) {
            return Optional.of(kind.program + " (package " + kind.programPackage + ")");
        }
        // Without root there is no telling, and that is the thing to say.
        if (kind != SwitchKind.LINUX || !isRoot()) {
            return Optional.empty();
        }
        try {
            KernelProgram.load(0, List.of()).close();
        } catch (IOException refused) {
            return Optional.of("eBPF (" + refused.getMessage() + ")");
        }
        return succeeds("unshare --net tc qdisc add dev lo clsact")
                ? Optional.empty()
                : Optional.of("the kernel's clsact queues");
    }

    private static boolean isRoot() {
        return succeeds("[ \"$(id -u)\" = 0 ]");
    }

    private static void probeKernel(List<String> missing) {
        if (!succeeds("unshare --net --mount --pid --fork --mount-proc true")) {
            missing.add("the right to create namespaces (a container must be privileged)");
            return;
        }
        Map<String, String> probes = new TreeMap<>(Map.of(
                "the kernel's veth driver", "ip link add name one type veth peer name two",
                "the kernel's TUN driver and /dev/net/tun", "ip tuntap add dev one mode tap",
                "the kernel's HTB queues and u32 filters",
                        "tc qdisc add dev lo root handle 1: htb && tc filter add dev lo parent 1: u32 match u32 0 0"));
        probes.forEach((need, probe) -> {
            if (!succeeds("unshare --net sh -c '" + probe + "'")) {
                missing.add(need);
            }
        });
    }

    private static boolean isInstalled(String program) {
        return Splitter.on(':')
                .splitToStream(Sandbox.searchPath())
                .anyMatch(folder -> Files.isExecutable(Path.of(folder, program)));
    }

    private static boolean succeeds(String script) {
        ProcessBuilder shell = new ProcessBuilder("/bin/sh", "-c", script);
        shell.redirectErrorStream(true).redirectOutput(Redirect.DISCARD);
        shell.environment().put("PATH", Sandbox.searchPath());
        try {
            return shell.start().onExit().join().exitValue() == 0;
        } catch (IOException noShell) {
            return false;
        }
    }
}
