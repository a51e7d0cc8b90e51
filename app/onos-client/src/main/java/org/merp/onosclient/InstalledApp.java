package org.merp.onosclient;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import java.io.IOException;
import java.util.List;
import java.util.Optional;

/** MERP's app, as ONOS's REST API shows it. */
public final class InstalledApp {
    static final String NAME = "org.merp";
    static final String PATH = "/v1/applications/" + NAME;

    /** The component that has the app's settings as its properties. */
    public static final String COMPONENT = "org.merp.onos.Merp";

    public static final String PROPERTIES = "/v1/configuration/" + COMPONENT;

    /** Those that a run's results keep. */
    public static final List<String> RUN_COUNTERS = List.of("reports", "shed_reports", "rule_changes", "switch_errors");

    private InstalledApp() {}

    /** Empty while the app is not running, or has no leader. */
    public static Optional<JsonNode> stats(OnosRest onos) throws IOException {
        return onos.find("/merp/v1/stats");
    }

    /** What stops scheduling; none if the app does not say. */
    public static JsonNode problems(OnosRest onos) throws IOException {
        return onos.find("/merp/v1/check").orElse(MissingNode.getInstance()).path("problems");
    }

    public static boolean answers(OnosRest node) throws IOException {
        return stats(node).isPresent();
    }

    /** Whether a node has the app's component running, with or without a leader. */
    static boolean isLoaded(OnosRest node) throws IOException {
        return node.get("/v1/configuration").has(COMPONENT);
    }
}
