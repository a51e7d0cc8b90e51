package org.merp.onos.driver;

import java.net.MalformedURLException;
import java.net.URL;
import java.nio.file.Path;
import org.merp.dataplane.SwitchKind;
import org.merp.dataplane.p4.TofinoFolder;
import org.merp.pipeconf.Pipeconf;
import org.onosproject.net.pi.model.DefaultPiPipeconf;
import org.onosproject.net.pi.model.PiPipeconf;
import org.onosproject.net.pi.model.PiPipeconf.ExtensionType;
import org.onosproject.net.pi.model.PiPipeconfId;
import org.onosproject.net.pi.model.PiPipelineInterpreter;
import org.onosproject.net.pi.service.PiPipeconfService;
import org.onosproject.p4runtime.model.P4InfoParser;
import org.onosproject.p4runtime.model.P4InfoParserException;

/** The compiled programs, as ONOS takes them. */
public final class AppPipeconfs {
    public static final PiPipeconfId V1MODEL = new PiPipeconfId("org.merp.v1model");
    public static final PiPipeconfId TNA = new PiPipeconfId("org.merp.tna");

    private AppPipeconfs() {}

    public static PiPipeconf v1model() {
        return builder(V1MODEL, Pipeconf.p4Info())
                .addExtension(ExtensionType.BMV2_JSON, Pipeconf.bmv2Json())
                .build();
    }

    /** Takes a folder that {@link TofinoFolder} has accepted. */
    public static PiPipeconf tna(Path folder) {
        try {
            return builder(TNA, Pipeconf.tofinoP4Info())
                    .addExtension(
                            ExtensionType.RAW_DEVICE_CONFIG,
                            folder.resolve(TofinoFolder.CONFIG).toUri().toURL())
                    .build();
        } catch (MalformedURLException failure) {
            throw new IllegalArgumentException(folder + " cannot be read", failure);
        }
    }

    /** The one for a kind of switch that has the fast path. */
    static PiPipeconfId of(SwitchKind kind) {
        return kind == SwitchKind.TOFINO ? TNA : V1MODEL;
    }

    /** Takes null for none. */
    static boolean isOurs(PiPipeconfId id) {
        return V1MODEL.equals(id) || TNA.equals(id);
    }

    /** Registers a pipeconf in place of any other with its id. */
    public static void register(PiPipeconfService service, PiPipeconf pipeconf) {
        unregister(service, pipeconf.id());
        service.register(pipeconf);
    }

    /** Leaves the same program in place, since its devices lose their pipeconf while one is replaced. */
    public static void keepOrRegister(PiPipeconfService service, PiPipeconf pipeconf) {
        if (service.getPipeconf(pipeconf.id())
                .filter(old -> old.fingerprint() == pipeconf.fingerprint())
                .isEmpty()) {
            register(service, pipeconf);
        }
    }

    public static void unregister(PiPipeconfService service, PiPipeconfId id) {
        if (service.getPipeconf(id).isPresent()) {
            service.unregister(id);
        }
    }

    private static DefaultPiPipeconf.Builder builder(PiPipeconfId id, URL p4Info) {
        try {
            return DefaultPiPipeconf.builder()
                    .withId(id)
                    .withPipelineModel(P4InfoParser.parse(p4Info))
                    .addBehaviour(PiPipelineInterpreter.class, PacketInterpreter.class)
                    .addExtension(ExtensionType.P4_INFO_TEXT, p4Info);
        } catch (P4InfoParserException failure) {
            throw new IllegalArgumentException(p4Info.getPath() + " is not a P4Info that ONOS can read", failure);
        }
    }
}
