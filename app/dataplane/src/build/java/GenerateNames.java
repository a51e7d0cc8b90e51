import com.google.protobuf.TextFormat;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import p4.config.v1.P4InfoOuterClass.P4Info;
import p4.config.v1.P4InfoOuterClass.Preamble;

/** Run by the build: writes a P4Info's names as Java constants, so that a rename in the P4 source breaks the build. */
final class GenerateNames {
    private final StringBuilder constants = new StringBuilder();

    /** Takes the folder of the package, and then for each class its name and its P4Info. */
    public static void main(String[] args) throws IOException {
        for (int i = 1; i < args.length; i += 2) {
            P4Info info = TextFormat.parse(Files.readString(Path.of(args[i + 1])), P4Info.class);
            write(Path.of(args[0], args[i] + ".java"), new GenerateNames().source(args[i], info));
        }
    }

    private static void write(Path out, String source) throws IOException {
        // An untouched file spares a recompilation.
        if (!Files.exists(out) || !Files.readString(out).equals(source)) {
            Files.createDirectories(out.getParent());
            Files.writeString(out, source);
        }
    }

    private String source(String name, P4Info info) {
        for (var table : info.getTablesList()) {
            String owner = object("table", table.getPreamble());
            table.getMatchFieldsList().forEach(f -> constant(owner, f.getName(), f.getId(), f.getBitwidth()));
        }
        for (var action : info.getActionsList()) {
            String owner = object("action", action.getPreamble());
            action.getParamsList().forEach(p -> constant(owner, p.getName(), p.getId(), p.getBitwidth()));
        }
        for (var header : info.getControllerPacketMetadataList()) {
            String owner = header.getPreamble().getName();
            header.getMetadataList().forEach(m -> constant(owner, m.getName(), m.getId(), m.getBitwidth()));
        }
        info.getActionProfilesList().forEach(profile -> object("profile", profile.getPreamble()));
        info.getMetersList().forEach(meter -> object("meter", meter.getPreamble()));
        info.getCountersList().forEach(counter -> object("counter", counter.getPreamble()));
        info.getDirectCountersList().forEach(counter -> object("counter", counter.getPreamble()));
        return """
                package org.merp.pipeconf;

                /** Generated from the P4Info. */
                public final class %s {
                %s
                    private %s() {}
                }
                """.formatted(name, constants, name);
    }

    private String object(String kind, Preamble preamble) {
        constant(kind, preamble.getName(), preamble.getId(), 0);
        return preamble.getName();
    }

    private void constant(String prefix, String name, int id, int bits) {
        String constant = (prefix + "_" + name).toUpperCase(Locale.ROOT);
        String line = "    public static final Symbol %s = new Symbol(\"%s\", %s, %s);\n";
        constants.append(line.formatted(constant, name, id, bits));
    }
}
