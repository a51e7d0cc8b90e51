package org.merp.onosclient;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.merp.text.QuantityText;
import org.merp.text.UserText;

/** Brings an ONOS to run a given archive of MERP's app, whatever it ran before. */
public final class AppInstaller {
    private static final String APPS = "/v1/applications";
    private static final String GRPC = "org.onosproject.protocols.grpc";
    private static final String UPGRADING = "upgrading";

    private final OnosRest onos;
    private final Duration patience;
    private final Consumer<String> status;
    private final Predicate<String> accepts;

    /**
     * Starts nothing.
     *
     * @param patience how long each of ONOS's steps may take
     * @param status told of each step
     * @param accepts given a warning before a step that disturbs the network, says whether to go on
     */
    public AppInstaller(OnosRest onos, Duration patience, Consumer<String> status, Predicate<String> accepts) {
        this.onos = onos;
        this.patience = patience;
        this.status = status;
        this.accepts = accepts;
    }

    /** Returns once the app answers on every node. An ONOS that already runs this very archive is left as it is. */
    public void install(AppArchive archive) throws IOException {
        byte[] bits = Files.readAllBytes(archive.file());
        // A node that is down, or that refuses the login, should show before anything is changed.
        for (OnosUrl url : onos.nodes()) {
            onos.at(url).get("/v1/cluster");
        }
        Map<String, JsonNode> apps = apps(onos);
        List<String> missing = archive.requiredApps().stream()
                .filter(app -> !apps.containsKey(app))
                .toList();
        if (!missing.isEmpty()) {
            throw new IOException(onos + " lacks " + String.join(", ", missing)
                    + ", which MERP requires and ONOS 2.7.0 comes with; nothing was changed");
        }
        warnOfRestart(apps);
        // ONOS stops an app that was only activated for another's sake, and its switches would be lost in an upgrade.
        for (String required : archive.requiredApps()) {
            if (!isActive(apps.get(required))) {
                status.accept("activating " + required);
                activate(required);
            }
        }
        JsonNode installed = apps.get(InstalledApp.NAME);
        if (installed == null || !hasInstalled(bits)) {
            if (installed != null) {
                uninstall(installed);
            }
            status.accept("installing " + InstalledApp.NAME + " " + archive.version());
            onos.upload(APPS, bits);
        }
        if (!isActive(apps(onos).get(InstalledApp.NAME))) {
            status.accept("activating " + InstalledApp.NAME);
            activate(InstalledApp.NAME);
        }
        for (OnosUrl url : onos.nodes()) {
            OnosRest node = onos.at(url);
            await(() -> InstalledApp.answers(node), node + " has not started " + InstalledApp.NAME);
        }
    }

    private void warnOfRestart(Map<String, JsonNode> apps) throws IOException {
        if (!apps.containsKey(GRPC) || isActive(apps.get(GRPC))) {
            return;
        }
        if (onos.get("/v1/devices").findValues("available").stream().anyMatch(JsonNode::asBoolean)) {
            accept("MERP needs ONOS's P4Runtime drivers. Their first start restarts ONOS's core, which drops every"
                    + " switch for about 30 s. To avoid that, boot ONOS with drivers.p4runtime in ONOS_APPS");
        }
    }

    private void accept(String warning) throws IOException {
        if (!accepts.test(warning)) {
            throw new IOException("MERP's app was left as it is");
        }
    }

    /** Has the running app leave its rules in the switches for its successor, so that traffic goes on. */
    private void keepRules() throws IOException {
        JsonNode properties = onos.get("/v1/configuration").path(InstalledApp.COMPONENT);
        if (properties.has(UPGRADING)) {
            onos.post(InstalledApp.PROPERTIES, Map.of(UPGRADING, "true"));
            for (OnosUrl url : onos.nodes()) {
                OnosRest node = onos.at(url);
                await(() -> isUpgrading(node), node + " has not been told of the upgrade");
            }
        } else if (InstalledApp.stats(onos)
                .filter(stats -> stats.path("switches").asInt() > 0)
                .isPresent()) {
            accept("the installed version removes its rules when it stops, so traffic pauses during this upgrade");
        }
    }

    private static boolean isUpgrading(OnosRest node) throws IOException {
        return node.get(InstalledApp.PROPERTIES)
                .path(InstalledApp.COMPONENT)
                .path(UPGRADING)
                .asBoolean();
    }

    /** Asking for a single app that is not there would put an error in ONOS's log. */
    private static Map<String, JsonNode> apps(OnosRest node) throws IOException {
        Map<String, JsonNode> apps = new HashMap<>();
        node.get(APPS)
                .path("applications")
                .forEach(app -> apps.put(app.path("name").asText(), app));
        return apps;
    }

    /** Builds share a version, so only the bytes tell them apart. */
    private boolean hasInstalled(byte[] bits) throws IOException {
        return onos.download(InstalledApp.PATH + "/bits")
                .filter(held -> Arrays.equals(held, bits))
                .isPresent();
    }

    /** ONOS keeps the old bundles if an app is uploaded over itself, or removed while it is active. */
    private void uninstall(JsonNode installed) throws IOException {
        if (isActive(installed)) {
            keepRules();
        }
        status.accept("removing " + InstalledApp.NAME + " "
                + UserText.printable(installed.path("version").asText()));
        if (isActive(installed)) {
            onos.delete(InstalledApp.PATH + "/active");
        }
        for (OnosUrl url : onos.nodes()) {
            OnosRest node = onos.at(url);
            await(() -> !InstalledApp.isLoaded(node), node + " has not stopped the old " + InstalledApp.NAME);
        }
        onos.delete(InstalledApp.PATH);
        await(() -> !apps(onos).containsKey(InstalledApp.NAME), onos + " has not removed the old " + InstalledApp.NAME);
    }

    /**
     * The first app that needs gRPC makes Karaf restart ONOS's core. The request then fails though it has worked, and
     * the API comes and goes for a while.
     */
    private void activate(String app) throws IOException {
        try {
            onos.post(APPS + "/" + app + "/active");
        } catch (AccessDeniedException denied) {
            throw denied;
        } catch (IOException restarting) {
            status.accept("waiting for ONOS, which has stopped answering while it loads " + app);
        }
        for (OnosUrl url : onos.nodes()) {
            OnosRest node = onos.at(url);
            await(() -> isStarted(node, app), node + " has not started " + app);
        }
    }

    private static boolean isStarted(OnosRest node, String app) throws IOException {
        return isActive(apps(node).get(app))
                && node.get(APPS + "/" + app + "/health")
                        .path("message")
                        .asText()
                        .equals("ready");
    }

    private void await(Poller.Condition condition, String otherwise) throws IOException {
        if (!Poller.until(patience, () -> holds(condition))) {
            throw new IOException(otherwise + " after " + QuantityText.exactTime(patience.toNanos())
                    + "; its log (log:tail) says why");
        }
    }

    private static boolean holds(Poller.Condition condition) throws IOException {
        try {
            return condition.holds();
        } catch (AccessDeniedException denied) {
            throw denied;
        } catch (IOException restarting) {
            return false;
        }
    }

    private static boolean isActive(JsonNode app) {
        return app != null && app.path("state").asText().equals("ACTIVE");
    }
}
