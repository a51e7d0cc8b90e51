package org.merp.dataplane;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.merp.pipeconf.Pipeconf;

/** A kind of switch: its names, its abilities, and the pipeline that its entries are translated for. */
public enum SwitchKind {
    BMV2("bmv2", "BMv2", "simple_switch_grpc", "p4lang-bmv2", 4_000, Pipeconf.CPU_PORT) {
        @Override
        public <T> T translator(Translators<T> translators) {
            return translators.v1model();
        }

        @Override
        public boolean reportsPortStatus() {
            return false;
        }
    },
    /** The program's translation to eBPF, behind {@code merp switch}. */
    LINUX("linux", "Linux eBPF", "tc", "iproute2", 200_000, Pipeconf.CPU_PORT) {
        @Override
        public <T> T translator(Translators<T> translators) {
            return translators.v1model();
        }

        @Override
        public boolean hasOwnProcess() {
            return false;
        }
    },
    OPEN_VSWITCH("ovs", "Open vSwitch", "ovs-vswitchd", "openvswitch-switch", 8_000, Integer.MAX_VALUE) {
        @Override
        public <T> T translator(Translators<T> translators) {
            return translators.openFlow();
        }

        @Override
        public boolean hasFastPath() {
            return false;
        }

        @Override
        public boolean hasOwnProcess() {
            return false;
        }
    },

    /** Under Stratum, which tells of its ports only over gNMI. */
    TOFINO("tofino", "Tofino", "", "", 0, Pipeconf.NO_PORT) {
        @Override
        public <T> T translator(Translators<T> translators) {
            return translators.tna();
        }

        @Override
        public boolean reportsPortStatus() {
            return false;
        }
    };

    /** What a controller has for each pipeline. A new pipeline does not compile until the controller has its part. */
    public interface Translators<T> {
        T v1model();

        T tna();

        T openFlow();
    }

    /** Its name in {@code --switch}, and in the testbed's {@code switches.py}. */
    public final String key;

    public final String title;

    /** The program that runs it, and the package that has the program. Both are empty for hardware. */
    public final String program;

    public final String programPackage;

    /** The full packets, each with its acknowledgement, that all switches together forward promptly on two cores. */
    public final int forwardingsPerSecond;

    /** Only ports below this number carry traffic. */
    public final int portLimit;

    SwitchKind(String key, String title, String program, String programPackage, int forwardings, int portLimit) {
        this.key = key;
        this.title = title;
        this.program = program;
        this.programPackage = programPackage;
        this.forwardingsPerSecond = forwardings;
        this.portLimit = portLimit;
    }

    /** Those that the testbed can run, in the order in which it prefers them. */
    public static List<SwitchKind> inSoftware() {
        return Stream.of(values()).filter(kind -> !kind.program.isEmpty()).collect(Collectors.toList());
    }

    public abstract <T> T translator(Translators<T> translators);

    /** Whether it runs the fast path. Such a switch is programmed over P4Runtime, and any other over OpenFlow. */
    public boolean hasFastPath() {
        return true;
    }

    public boolean reportsPortStatus() {
        return true;
    }

    /** Whether each switch is a process. Otherwise one process serves them all. */
    public boolean hasOwnProcess() {
        return true;
    }

    public String pipelineName() {
        return hasFastPath() ? "P4" : "OpenFlow";
    }

    /** The ONOS driver. Naming it in the network configuration hands a device to the app. */
    public String driver() {
        return "merp-" + key;
    }
}
