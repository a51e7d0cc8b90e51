package org.merp.testbed;

import com.google.common.base.Splitter;
import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.merp.dataplane.SwitchKind;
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
        if (!succeeds("[ \"$(id -u)\" = 0 ]")) {
            missing.add("root (run it with sudo)");
        }
        Map<String, String> packages = new TreeMap<>(PACKAGE_BY_PROGRAM);
        packages.put(kind.program, kind.programPackage);
        packages.forEach((program, from) -> {
            if (!isInstalled(program)) {
                missing.add(program + " (package " + from + ")");
            }
        });
        if (!Files.isDirectory(Sandbox.pythonPath().resolve("merp_testbed"))) {
            missing.add("its Python package in " + Sandbox.pythonPath());
        }
        if (missing.isEmpty()) {
            probeKernel(missing);
        }
        return missing;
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

    public static boolean isInstalled(String program) {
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
