package org.merp.system.release;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.google.protobuf.Descriptors;
import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.Executable;
import java.lang.reflect.Member;
import java.lang.reflect.Modifier;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.merp.api.v1.Settings;
import org.merp.cli.Main;
import picocli.CommandLine;

/**
 * Lists all that users' programs can rely on, a line for each thing. It runs on any release's classes, so a release's
 * list is made by running it there: {@code java -cp merp-cli.jar PublicInterface.java CHECKOUT}.
 */
public final class PublicInterface {
    private static final String CLASSES = """
            core.rate.RateAdjustment transport.protocol.TransportSettings
            transport.Counter transport.DeadlineException transport.Endpoint transport.Inbox transport.ReceiveLimits
            transport.Sink transport.Source transport.Transfer
            pipeconf.Forwarding pipeconf.PacketIo pipeconf.Pipeconf pipeconf.Reason pipeconf.Scheduling
            transport.pipeline.PortProfile transport.pipeline.QueueMap transport.wire.PacketType
            transport.wire.SizeClass core.flow.FlowKey core.flow.Priority core.flow.Rank
            experiment.scenario.Scenario experiment.scenario.ScenarioBuilder experiment.scenario.ScenarioFile
            experiment.workload.Flow experiment.InputException
            sim.engine.Protocol sim.engine.Fabric sim.engine.Packet sim.engine.PacketQueue sim.engine.Run
            sim.engine.SimFlow sim.paced.PacedLink sim.tcp.Tcp transport.congestion.WindowLaw
            """;

    private static final Set<String> PROSE = Set.of("description", "summary", "info", "tags");

    private final SortedSet<String> lines = new TreeSet<>();

    private PublicInterface() {}

    public static void main(String[] args) throws Exception {
        of(Path.of(args[0])).forEach(System.out::println);
    }

    static SortedSet<String> of(Path checkout) throws Exception {
        PublicInterface all = new PublicInterface();
        for (String name : CLASSES.strip().split("\\s+")) {
            all.addClass(Class.forName("org.merp." + name));
        }
        all.addProto(Settings.getDescriptor().getFile());
        all.addCommand(Main.commandLine());
        all.addWebSite();
        Files.readAllLines(checkout.resolve("app/onos/src/main/resources/org/merp/onos/Merp.cfgdef")).stream()
                .filter(line -> !line.startsWith("#"))
                .forEach(line -> all.lines.add("property "
                        + String.join(" ", List.of(line.split("\\|")).subList(0, 2))));
        return all.lines;
    }

    /** A method that users must implement gets a second line, since a new one of those breaks them too. */
    private void addClass(Class<?> type) {
        lines.add("java " + type.toGenericString());
        Stream.<Member[]>of(type.getDeclaredConstructors(), type.getDeclaredMethods(), type.getDeclaredFields())
                .flatMap(Arrays::stream)
                .filter(member -> isVisible(member.getModifiers()) && !member.isSynthetic())
                .forEach(member -> {
                    String text = member instanceof Executable code ? code.toGenericString() : member.toString();
                    lines.add("java " + text.replaceAll("\\b(abstract|default|synchronized) ", ""));
                    if (Modifier.isAbstract(member.getModifiers()) && !type.isEnum()) {
                        lines.add("abstract " + type.getName() + " " + text);
                    }
                });
        Stream.of(type.getDeclaredClasses())
                .filter(inner -> isVisible(inner.getModifiers()))
                .forEach(this::addClass);
    }

    private static boolean isVisible(int modifiers) {
        return Modifier.isPublic(modifiers) || Modifier.isProtected(modifiers);
    }

    private void addProto(Descriptors.FileDescriptor file) {
        file.getMessageTypes().stream()
                .flatMap(message -> message.getFields().stream())
                .forEach(field -> add("proto", field.getFullName(), field.toProto()));
        file.getEnumTypes().stream()
                .flatMap(type -> type.getValues().stream())
                .forEach(value -> add("proto", value.getFullName(), value.getNumber()));
        file.getServices().stream()
                .flatMap(service -> service.getMethods().stream())
                .forEach(call -> add("proto", call.getFullName(), call.toProto()));
    }

    private void addCommand(CommandLine command) {
        String name = command.getCommandSpec().qualifiedName();
        command.getCommandSpec().optionsMap().forEach((flag, option) -> add("flag", name + " " + flag, option.arity()));
        command.getCommandSpec().positionalParameters().forEach(argument -> add("flag", name, argument.paramLabel()));
        command.getSubcommands().values().forEach(this::addCommand);
    }

    /** As a running controller serves them. */
    private void addWebSite() throws IOException {
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        Process controller = new ProcessBuilder(
                        java,
                        "-cp",
                        System.getProperty("java.class.path"),
                        Main.class.getName(),
                        "controller",
                        "--openflow=0",
                        "--api=0",
                        "--web=0")
                .redirectErrorStream(true)
                .start();
        try {
            String site = controller
                    .inputReader()
                    .lines()
                    .filter(line -> line.contains("http://"))
                    .findFirst()
                    .orElseThrow()
                    .replaceFirst(".*(http://[\\d.:]+).*", "$1");
            addSchema("", new ObjectMapper().readTree(get(site + "/openapi.json")));
            get(site + "/metrics")
                    .lines()
                    .filter(line -> !line.startsWith("# HELP"))
                    .forEach(line -> lines.add(
                            "metric " + (line.startsWith("#") ? line.substring(2) : line.replaceFirst(" \\S+$", ""))));
        } finally {
            controller.destroyForcibly().onExit().join();
        }
    }

    /** A list's items go by their names, if they have any, and never by their places. */
    private void addSchema(String path, JsonNode node) {
        if (node.isObject()) {
            node.fieldNames().forEachRemaining(key -> {
                if (!PROSE.contains(key) || node.get(key).has("type")) {
                    addSchema(path + "/" + key, node.get(key));
                }
            });
        } else if (node.isArray()) {
            node.forEach(item ->
                    addSchema(path + (item.has("name") ? "/" + item.get("name").asText() : ""), item));
        } else {
            add("rest", path, node.asText());
        }
    }

    private static String get(String url) throws IOException {
        try (InputStream body = URI.create(url).toURL().openStream()) {
            return new String(body.readAllBytes(), UTF_8);
        }
    }

    private void add(String kind, String name, Object value) {
        lines.add(kind + " " + name + " "
                + value.toString().replaceAll("\\s+", " ").strip());
    }
}
