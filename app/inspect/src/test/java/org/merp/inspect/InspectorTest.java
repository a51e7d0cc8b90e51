package org.merp.inspect;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.merp.inspect.InspectedScheduler.MEGABYTE;
import static org.merp.inspect.InspectedScheduler.SECOND_NANOS;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.merp.core.flow.FlowKey;

class InspectorTest {
    private final InspectedScheduler scene = new InspectedScheduler();

    @Test
    void waitingFlowNamesTheFlowAheadAndTheLink() {
        scene.start("big", 1, 3, 4 * MEGABYTE, 0);
        scene.start("small", 4, 3, MEGABYTE, 0);

        JsonNode big = scene.answer("flows/big");

        assertThat(big.path("state").asText()).isEqualTo("waiting");
        assertThat(big.path("why").asText()).isEqualTo("It waits for 'small', which is sending on e2 > h3.");
        assertThat(big.at("/blocker/id").asText()).isEqualTo("10.0.0.4:50001-10.0.0.3:7000");
        assertThat(big.path("hops"))
                .extracting(hop -> hop.path("rank").asText())
                .containsExactly("first", "first", "first", "second");
        // Alone it takes 4 s; behind one more megabyte, 5 s.
        assertThat(big.path("hops"))
                .extracting(hop -> hop.path("virtual_deadline_nanos").asLong() / 1e9)
                .containsExactly(4.0, 4.0, 4.0, 5.0);
        assertThat(big.path("expansion_ratio").asDouble()).isEqualTo(1.25);
        assertThat(scene.answer("flows/small").path("blocker").isNull()).isTrue();
    }

    @Test
    void flowWhoseHostsAreApartIsCutOff() {
        scene.start("lost", 1, 3, MEGABYTE, 0);
        scene.scheduler()
                .setNetwork(scene.scheduler().network().without("e1", "c1").without("e1", "c2"));

        JsonNode lost = scene.answer("flows/lost");

        assertThat(lost.path("why").asText()).contains("no path joins its hosts");
        assertThat(lost.path("expansion_ratio").isNull()).isTrue();
        assertThat(scene.answer("paths?src=h1&dst=h3&size=1").path("paths")).isEmpty();
    }

    @Test
    void longestQueueComesFirstAndItsFlowsSendInTurn() {
        scene.start("big", 1, 3, 4 * MEGABYTE, 0);
        scene.start("small", 4, 3, MEGABYTE, 0);

        JsonNode links = scene.answer("links");

        assertThat(links.path("total").asInt()).isEqualTo(5);
        assertThat(links.at("/links/0/drain_nanos").asLong()).isEqualTo(5 * SECOND_NANOS);
        assertThat(links.at("/links/0/queue"))
                .extracting(slot -> slot.path("name").asText() + " "
                        + slot.path("start_nanos").asLong() / 1e9 + " "
                        + slot.path("virtual_deadline_nanos").asLong() / 1e9)
                .containsExactly("small 0.0 1.0", "big 1.0 5.0");
        assertThat(scene.answer("links?flow=small").findValuesAsText("from")).containsExactly("h4", "e2");
    }

    @Test
    void idleSpineScoresBest() {
        scene.start("small", 1, 3, MEGABYTE, 0);
        String busySpine = scene.answer("flows/small").at("/path/2").asText();

        JsonNode paths = scene.answer(Query.paths("h2", "10.0.0.4", "2MB").toString());

        assertThat(paths.at("/paths/1/path/2").asText()).isEqualTo(busySpine);
        assertThat(paths.findValuesAsText("expansion_ratio")).containsExactly("1.0", "1.5");
        assertThat(scene.answer("flows").path("total").asInt()).isOne();
    }

    @Test
    void deadlinesAreShownAndCounted() {
        FlowKey onTime = scene.start("a", 1, 2, MEGABYTE, 2 * SECOND_NANOS);
        FlowKey late = scene.start("b", 3, 4, MEGABYTE, 2 * SECOND_NANOS);
        scene.start("hopeless", 4, 3, 9 * MEGABYTE, SECOND_NANOS);
        assertThat(scene.answer("stats").at("/deadlines/share_met").isNull()).isTrue();
        assertThat(scene.answer("flows/a").path("deadline_nanos").asLong()).isEqualTo(2 * SECOND_NANOS);

        scene.complete(onTime, SECOND_NANOS);
        scene.complete(late, 3 * SECOND_NANOS);

        assertThat(scene.answer("flows/hopeless").path("why").asText()).contains("given up");
        assertThat(scene.answer("stats").at("/states/given_up").asInt()).isOne();
        assertThat(scene.answer("stats").at("/deadlines/share_met").asDouble()).isEqualTo(0.5);
    }

    @Test
    void longListsComeAPageAtATime() {
        for (int i = 0; i < 210; i++) {
            scene.start("Part" + i, 1, 2, MEGABYTE, 0);
        }

        assertThat(scene.answer("flows").path("flows")).hasSize(200);
        assertThat(names("flows?offset=208")).containsExactly("Part208", "Part209");
        assertThat(names("flows?offset=2147483647")).isEmpty();
        assertThat(names("flows?match=part20&offset=1&limit=2")).containsExactly("Part200", "Part201");
        assertThat(scene.answer("links").at("/links/0/flows").asInt()).isEqualTo(210);
        assertThat(scene.answer("links").at("/links/0/queue")).hasSize(32);
    }

    @Test
    void flowsAreFilteredAndSortedBeforeTheListIsCut() {
        scene.start("small", 1, 2, MEGABYTE, 0);
        scene.start("due", 3, 4, 2 * MEGABYTE, 9 * SECOND_NANOS);
        scene.start("big", 1, 3, 4 * MEGABYTE, 0);

        assertThat(names("flows?sort=-size&limit=2")).containsExactly("big", "due");
        assertThat(names("flows?sort=-ratio&limit=1")).containsExactly("big");
        assertThat(names("flows?sort=deadline&limit=1")).containsExactly("due");
        assertThat(names("flows?sort=-deadline&limit=1")).containsExactly("due");
        assertThat(names("flows?match=E2&sort=left")).containsExactly("due", "big");
        assertThat(names("flows?match=waiting")).containsExactly("big");
        assertThat(names("flows?match=:50001-")).containsExactly("due");
    }

    @Test
    void latencyQuantilesForgetOldSamples() {
        for (int i = 0; i < 3000; i++) {
            scene.latency().record(i < 1000 ? SECOND_NANOS : 3000 - i);
        }

        JsonNode latency = scene.answer("stats").path("latency");

        assertThat(latency.path("count").asInt()).isEqualTo(3000);
        assertThat(latency.path("median_nanos").asInt()).isEqualTo(512);
        assertThat(latency.path("p99_nanos").asInt()).isEqualTo(1014);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "flows/gone | 404 | no flow is known as 'gone'",
                "flows/10.0.0.257:50000-10.0.0.2:7000 | 404 | no flow is known",
                "flows/twin | 400 | 2 flows are known as 'twin'; give an id",
                "flows/%zz | 400 | two hex digits",
                "flows?limit=2001 | 400 | limit must be from 0 to 2000",
                "flows?offset=-1 | 400 | offset must be",
                "flows?sort=name | 400 | sort must be age, size",
                "flows?limt=3 | 400 | 'limt' is no parameter of flows",
                "paths?src=h9&dst=h1&size=1 | 404 | no host is known as 'h9'",
                "paths?src=e1&dst=h1&size=1 | 404 | no host is known as 'e1'",
                "paths?src=h1&size=1 | 400 | dst is missing",
                "paths?src=h1&dst=10.0.0.1&size=1 | 400 | the same host",
                "paths?src=h1&dst=h2&size=0 | 400 | '0' is not a size",
                "paths?src=h1&dst=h2&size=9999TB | 400 | is not a size",
                "paths?src=h1&dst=h2&size=big | 400 | 'big' is not a size",
                "queues | 404 | no route 'queues'"
            })
    void badQueryIsRefusedWithItsCause(String query, int status, String cause) {
        scene.start("twin", 1, 2, MEGABYTE, 0);
        scene.start("twin", 1, 2, MEGABYTE, 0);

        assertThatThrownBy(() -> scene.answer(query))
                .hasMessageContaining(cause)
                .matches(refusal -> ((QueryRefusal) refusal).status() == status);
    }

    @Property(tries = 200, seed = "1")
    void flowIsFoundByAnyNameAndAnswersStayPrintable(@ForAll String text) throws IOException {
        InspectedScheduler fresh = new InspectedScheduler();
        String name = "a+/?&%" + text.substring(0, Math.min(200, text.length()));
        fresh.start(name, 1, 2, MEGABYTE, 0);

        String answer = fresh.ask(Query.flow(name).toString()).join();

        assertThat(answer).matches("[ -~]*");
        assertThat(AnswerJson.read(answer).path("name").asText()).isEqualTo(name);
        assertThat(QueryRefusal.in(AnswerJson.read(fresh.ask("paths?" + text).join())))
                .isPresent();
    }

    private List<String> names(String query) {
        return scene.answer(query).findValuesAsText("name");
    }
}
