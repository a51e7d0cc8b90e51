package org.merp.inspect.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.merp.inspect.InspectedScheduler.MEGABYTE;
import static org.merp.inspect.InspectedScheduler.SECOND_NANOS;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.merp.inspect.InspectedScheduler;
import org.merp.inspect.answer.Problem;

class WebSiteTest {
    private final InspectedScheduler scene = new InspectedScheduler();
    private final WebSite site = new WebSite(scene, "/onos/merp");

    @Test
    void answersHaveExactlyTheFieldsThatTheDescriptionLists() throws IOException {
        scene.start("big", 1, 3, 4 * MEGABYTE, 0);
        scene.start("small", 4, 3, MEGABYTE, SECOND_NANOS * 11 / 10);
        scene.complete(scene.start("over", 1, 2, MEGABYTE, 0), SECOND_NANOS);
        scene.setNetwork(scene.scheduler().network().without("e1", "c1"));
        scene.problems.add(Problem.of("queues", "eth0", "It has none.", "Add them."));
        scene.interfaces.add("eth0");
        JsonNode api = json("openapi.json", null);
        assertThat(api.path("basePath").asText()).isEqualTo("/onos/merp");

        for (String route :
                new String[] {"flows", "flows/{id}", "links", "paths", "topology", "stats", "ended", "events", "check"
                }) {
            JsonNode answer =
                    json("v1/" + route.replace("{id}", "big"), route.equals("paths") ? "src=h1&dst=h3&size=1M" : null);
            check(answer, api.path("paths").path("/v1/" + route).at("/get/responses/200/schema"), api, route);
        }
        check(json("v1/flows/gone", null), api.at("/responses/Refused/schema"), api, "refusal");
    }

    @Test
    void metricsAreInPrometheusFormatAndBaseUnits() {
        scene.complete(scene.start("a", 1, 2, MEGABYTE, 2 * SECOND_NANOS), SECOND_NANOS);
        scene.start("b", 1, 2, MEGABYTE, 0);
        scene.latency().record(6_000_000);

        assertThat(text(site.respond("GET", "metrics", null)).lines())
                .contains(
                        "merp_info{leader=\"node \\\"1\\\"\",policy=\"merp\",routing=\"memr\"} 1",
                        "merp_flows{state=\"sending\"} 1",
                        "merp_deadlines_total{outcome=\"met\"} 1",
                        "merp_deadlines_met_ratio 1.0",
                        "merp_ended_flows_total{outcome=\"completed\"} 1",
                        "# TYPE merp_expansion_ratio histogram",
                        "merp_expansion_ratio_bucket{le=\"1.1\"} 1",
                        "merp_expansion_ratio_bucket{le=\"+Inf\"} 1",
                        "merp_expansion_ratio_count 1",
                        "merp_control_loop_seconds{quantile=\"0.99\"} 0.006",
                        "# TYPE merp_rule_changes_total counter",
                        "merp_rule_changes_total 7",
                        "merp_backlog_packets 3")
                .allMatch(line -> line.matches("# (HELP|TYPE) \\w+ .+|\\w+(\\{.+})? [0-9.E-]+"));
    }

    @Test
    void onlyThePagesOwnFilesAreServed() {
        assertThat(site.respond("GET", "", null).headers().get("Content-Security-Policy"))
                .contains("default-src 'none'")
                .doesNotContain("unsafe");
        for (String path : new String[] {"Site.class", "../Json.class", "/index.html", "missing.js", "v1"}) {
            assertThat(site.respond("GET", path, null).status()).as(path).isEqualTo(404);
        }
        assertThat(site.respond("POST", "v1/stats", null).status()).isEqualTo(405);
    }

    @Test
    void schedulerThatCannotAnswerIsUnavailable() {
        WebSite leaderless = new WebSite(query -> CompletableFuture.failedFuture(new IOException("no leader")), "/");

        HttpReply reply = leaderless.respond("GET", "metrics", null);

        assertThat(reply.status()).isEqualTo(503);
        assertThat(text(reply)).contains("no leader");
    }

    private static void check(JsonNode value, JsonNode schema, JsonNode api, String where) {
        Map<String, JsonNode> fields = fields(schema, api);
        if (value.isNull()) {
            assertThat(schema.path("x-nullable").asBoolean()).as(where).isTrue();
        } else if (value.isArray()) {
            assertThat(value).as(where).isNotEmpty().allSatisfy(item -> check(item, schema.get("items"), api, where));
        } else if (schema.has("additionalProperties")) {
            value.forEach(item -> check(item, schema.get("additionalProperties"), api, where));
        } else if (value.isObject()) {
            assertThat(value.fieldNames()).toIterable().as(where).hasSameElementsAs(fields.keySet());
            fields.forEach((name, field) -> check(value.get(name), field, api, where + "." + name));
        } else {
            String type = value.isIntegralNumber()
                    ? "integer"
                    : value.isNumber() ? "number" : value.isTextual() ? "string" : "boolean";
            assertThat(schema.path("type").asText()).as(where).isEqualTo(type);
        }
    }

    private static Map<String, JsonNode> fields(JsonNode schema, JsonNode api) {
        if (schema.has("$ref")) {
            return fields(api.at(schema.get("$ref").asText().substring(1)), api);
        }
        Map<String, JsonNode> fields = new HashMap<>();
        schema.path("allOf").forEach(part -> fields.putAll(fields(part, api)));
        schema.path("properties").fields().forEachRemaining(field -> fields.put(field.getKey(), field.getValue()));
        return fields;
    }

    private JsonNode json(String path, String query) throws IOException {
        return new ObjectMapper().readTree(site.respond("GET", path, query).body());
    }

    private static String text(HttpReply reply) {
        return new String(reply.body(), UTF_8);
    }
}
