package org.merp.system.testbed;

import static org.assertj.core.api.Assertions.assertThat;
import static org.merp.system.testbed.RealOnos.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.merp.cli.Main;
import org.merp.onosclient.OnosRest;
import org.merp.testbed.sandbox.JavaCommand;
import org.merp.testbed.sandbox.Sandbox;

/** Mininet's own tree of three switches and four hosts, under a real ONOS, with nothing of MERP's in it. */
final class PlainMininet implements AutoCloseable {
    private static final String CONFIGURATION = "/v1/network/configuration";

    private final OnosRest onos;
    private final Path folder;
    private final Process process;

    /** Takes the options of {@code plain_network.py}, and returns once the network is built. */
    PlainMininet(OnosRest onos, Path folder, String options) throws Exception {
        this.onos = onos;
        this.folder = folder;
        Path merp = Files.writeString(
                folder.resolve("merp"),
                JavaCommand.of(Main.class, List.of()).stream()
                        .collect(Collectors.joining("' '", "#!/bin/sh\nexec '", "' \"$@\"\n")));
        Files.setPosixFilePermissions(merp, PosixFilePermissions.fromString("rwx------"));
        List<String> command =
                new ArrayList<>(List.of("unshare --mount --pid --fork --kill-child --mount-proc".split(" ")));
        command.addAll(List.of(Sandbox.PYTHON, "-B", Sandbox.pythonPath() + "/tests/plain_network.py", "--onos"));
        command.add(onos.nodes().stream().map(Object::toString).collect(Collectors.joining(",")));
        command.addAll(List.of(options.split(" ")));
        ProcessBuilder builder = new ProcessBuilder(command).directory(folder.toFile());
        builder.environment().merge("PATH", folder.toString(), (path, own) -> own + ":" + path);
        process = builder.redirectErrorStream(true)
                .redirectOutput(folder.resolve("mininet.log").toFile())
                .start();
        await("the network is built", () -> {
            assertThat(process.isAlive())
                    .as(Files.readString(folder.resolve("mininet.log")))
                    .isTrue();
            return Files.readString(folder.resolve("mininet.log")).contains("ready");
        });
    }

    void type(String line) throws IOException {
        process.outputWriter().append(line).append('\n').flush();
    }

    /** Runs a shell command on a host, or on {@code sh}, and returns its output. */
    String run(String node, String command) throws Exception {
        Path output = folder.resolve("output");
        type(node + " (" + command + " ) > output.part 2>&1; mv output.part output");
        await(command + " has ended", () -> Files.exists(output));
        String text = Files.readString(output);
        Files.delete(output);
        return text;
    }

    /** From h1 to h4, which are three switches apart, and with ARP first unless that is static. */
    boolean pings() throws Exception {
        return run("h1", "ip neigh flush all; ping -c 1 -W 1 10.0.0.4").contains(" 0% packet loss");
    }

    /** Also takes the network out of ONOS, in the order that ONOS needs. */
    @Override
    public void close() throws IOException {
        process.getOutputStream().close();
        try {
            process.waitFor();
            await(
                    "the switches are gone",
                    () -> list("devices").stream()
                            .noneMatch(device -> device.get("available").asBoolean()));
            JsonNode configured = onos.get(CONFIGURATION);
            for (Map.Entry<String, JsonNode> device : configured.path("devices").properties()) {
                ObjectNode basic = device.getValue().withObjectProperty("basic");
                if (basic.remove("managementAddress") != null) {
                    onos.post(CONFIGURATION + "/devices/" + device.getKey() + "/basic", basic);
                }
            }
            Thread.sleep(1000);
            for (String kind : List.of("hosts", "devices")) {
                await("ONOS has no " + kind, () -> deleteAll(kind));
            }
            for (String kind : List.of("ports", "devices")) {
                onos.delete(CONFIGURATION + "/" + kind);
            }
        } catch (Exception failure) {
            throw new IOException(failure);
        }
    }

    private boolean deleteAll(String kind) throws IOException {
        List<JsonNode> left = list(kind);
        for (JsonNode subject : left) {
            onos.delete("/v1/" + kind + "/" + subject.get("id").asText());
        }
        return left.isEmpty();
    }

    private List<JsonNode> list(String kind) throws IOException {
        return RealOnos.list(onos.get("/v1/" + kind).get(kind));
    }
}
