package org.merp.onos.driver;

import java.io.IOException;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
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

    /**
     * The program that the user has compiled for Tofino.
     *
     * @throws IllegalArgumentException unless the folder holds a P4Info, and the binary in either of ONOS's two forms
     */
    public static PiPipeconf tna(Path folder) {
        DefaultPiPipeconf.Builder pipeconf = builder(TNA, file(folder, "p4info.txt"));
        if (Files.exists(folder.resolve("pipeline_config.pb.bin"))) {
            return pipeconf.addExtension(ExtensionType.RAW_DEVICE_CONFIG, file(folder, "pipeline_config.pb.bin"))
                    .build();
        }
        return pipeconf.addExtension(ExtensionType.TOFINO_BIN, file(folder, "tofino.bin"))
                .addExtension(ExtensionType.TOFINO_CONTEXT_JSON, file(folder, "context.json"))
                .build();
    }

    /** Registers a pipeconf in place of any with its id. */
    public static void register(PiPipeconfService service, PiPipeconf pipeconf) {
        unregister(service, pipeconf.id());
        service.register(pipeconf);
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

    private static URL file(Path folder, String name) {
        Path file = folder.resolve(name);
        try {
            if (!Files.isRegularFile(file) || Files.size(file) == 0) {
                throw new IllegalArgumentException(file + " is missing or empty");
            }
            return file.toUri().toURL();
        } catch (IOException failure) {
            throw new IllegalArgumentException(file + " cannot be read", failure);
        }
    }
}
