package org.merp.inspect;

import static org.assertj.core.api.Assertions.assertThat;
import static org.merp.inspect.InspectedScheduler.MEGABYTE;
import static org.merp.inspect.InspectedScheduler.SECOND_NANOS;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.merp.core.flow.FlowKey;
import org.merp.core.network.Link;
import org.merp.core.network.Network;

/** What is shown of flows and links when the switches do not do as the plan says. */
class ObservedStateTest {
    private static final long QUARTER_NANOS = SECOND_NANOS / 4;
    private static final long GIGABIT = 1_000_000_000;

    private InspectedScheduler scene = new InspectedScheduler();

    @Test
    void stateAndRateAreTheObservedOnesAndThePlanIsApart() {
        FlowKey big = scene.start("big", 1, 3, 40 * MEGABYTE, 0);
        FlowKey small = scene.start("small", 4, 3, 10 * MEGABYTE, 0);

        run(1, Map.of(big, 240_000L, small, 1500L));

        JsonNode sending = scene.answer("flows/big");
        assertThat(List.of(
                        sending.path("state").asText(),
                        sending.path("planned_state").asText()))
                .containsExactly("sending", "waiting");
        assertThat(sending.path("measured_bps").asLong()).isEqualTo(7_680_000);
        assertThat(sending.path("why").asText()).contains("although the plan has it wait");
        JsonNode waiting = scene.answer("flows/small");
        assertThat(waiting.path("why").asText()).isEqualTo("It waits for 'big', which is sending on e2 > h3.");
        assertThat(waiting.path("remaining_bytes").asLong()).isEqualTo(10 * MEGABYTE - 6000);
        assertThat(scene.answer("flows?sort=-rate&match=sending").findValuesAsText("name"))
                .containsExactly("big");

        run(1, Map.of(big, 0L, small, 0L));

        assertThat(scene.answer("stats").at("/states/waiting").asInt()).isEqualTo(2);
        assertThat(scene.answer("flows/small").path("why").asText()).contains("for no flow that is shown");
    }

    @Test
    void flowSendsIfItGetsAQuarterOfItsLinkOrKeepsUpWithTheFastest() {
        FlowKey fast = scene.start("fast", 4, 3, 10 * MEGABYTE, 0);
        FlowKey slow = scene.start("slow", 1, 3, 40 * MEGABYTE, 0);
        long percent = MEGABYTE / 4 / 100;

        Map.of(
                        List.of(70, 27),
                        "sending",
                        List.of(60, 22),
                        "waiting",
                        List.of(10, 9),
                        "sending",
                        List.of(10, 5),
                        "waiting",
                        List.of(20, 19),
                        "waiting")
                .forEach((shares, state) -> {
                    run(1, Map.of(fast, shares.get(0) * percent, slow, shares.get(1) * percent));
                    assertThat(scene.answer("flows").findValuesAsText("state"))
                            .as("%s", shares)
                            .containsExactly("sending", state);
                });
    }

    @Test
    void linkUseIsThePortsCountOrElseTheSumOfItsFlows() {
        FlowKey flow = scene.start("a", 1, 2, 40 * MEGABYTE, 0);
        scene.count("e1", Map.of(4, 5 * MEGABYTE, 1, 0L));
        run(2, Map.of(flow, 100_000L));
        scene.count("e1", Map.of(4, 6 * MEGABYTE, 1, 250_000L));

        assertThat(uses("links")).containsExactly("h1 3200000 flows", "e1 4000000 counter");
        assertThat(uses("links?all=true")).hasSize(16).contains("e1 1000000 counter", "c1 0 flows");

        run(1, Map.of(flow, 100_000L));
        scene.count("e1", Map.of(4, 1000L));
        assertThat(uses("links")).as("after a reset").contains("e1 3200000 flows");
        run(1, Map.of(flow, 100_000L));
        scene.count("e1", Map.of(4, 501_000L));
        assertThat(uses("links")).contains("e1 4000000 counter");
        run(13, Map.of(flow, 50_000L));
        assertThat(uses("links")).as("when the counts have stopped").contains("e1 1600000 flows");
    }

    @Test
    void switchThatHasStoppedCountingIsDroppedWithItsHostsOnceNothingLeadsToIt() {
        Network whole = scene.scheduler().network();
        whole.switches().forEach(name -> scene.count(name, Map.of()));
        scene.pass(61 * SECOND_NANOS);
        List.of("e1", "c1", "c2").forEach(name -> scene.count(name, Map.of()));
        assertThat(scene.answer("topology").findValuesAsText("name")).hasSize(8);

        scene.setNetwork(whole.without("e2", "c1").without("e2", "c2"));

        assertThat(scene.answer("topology").findValuesAsText("name")).containsExactly("e1", "c1", "c2", "h1", "h2");
        assertThat(scene.answer("topology").path("failed_links")).isEmpty();
    }

    @Test
    void flowFasterThanItsLinksIsAProblemUntilTheRateIsPutRight() {
        run(2, Map.of(scene.start("honest", 1, 2, 40 * MEGABYTE, 0), 275_000L));
        assertThat(scene.answer("check").path("problems")).isEmpty();

        scene.complete(scene.start("fast", 3, 4, 40 * MEGABYTE, 0), SECOND_NANOS);

        assertThat(scene.answer("check").at("/problems/0/kind").asText()).isEqualTo("link-rate");
        assertThat(problems()).singleElement().asString().contains("h3>e2", "8 Mbit/s", "320 Mbit/s");
        scene.setNetwork(InspectedScheduler.leafSpine(400_000_000, 4));
        assertThat(problems()).isEmpty();
    }

    @Test
    void portThatLastinglyCountsTooMuchIsAProblemButALateCountIsNot() {
        for (int second = 0; second <= 30; second++) {
            scene.count("e1", Map.of(1, (second % 4 == 1 ? second - 1 : second) * MEGABYTE));
            scene.pass(SECOND_NANOS);
        }
        assertThat(problems()).isEmpty();

        for (int second = 0; second <= 20; second++) {
            scene.count("e1", Map.of(1, (31 + 3 * second) * MEGABYTE));
            scene.pass(SECOND_NANOS);
        }

        assertThat(problems()).singleElement().asString().contains("e1>c1", "its port has sent 24 Mbit/s");
        scene.pass(121 * SECOND_NANOS);
        assertThat(problems()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "10000000000, 300000, 1, 1",
        "10000000000, 300000, 2, 0",
        "10000000000, 0, 1, 0",
        "10000000000, 30000000, 1, 0",
        "100000000, 3000, 1, 0"
    })
    void onlyALoneFlowThatCrawlsOnANominalRateIsAProblem(long rateBps, long bytesPerReport, int flows, int problems) {
        scene = new InspectedScheduler(InspectedScheduler.leafSpine(rateBps, 4));
        FlowKey first = scene.start("a", 1, 3, 100 * GIGABIT, 0);
        FlowKey second = scene.start("b", flows == 1 ? 3 : 4, flows == 1 ? 4 : 3, 200 * GIGABIT, 0);

        run(4, Map.of(first, bytesPerReport, second, 0L));
        assertThat(problems()).isEmpty();
        run(3, Map.of(first, bytesPerReport, second, 0L));

        assertThat(problems()).hasSize(problems).allMatch(text -> text.contains("10 Gbit/s") && text.contains("9.6 M"));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "h1 | one",
                "H10 | ten",
                "10.0.0.1 | one",
                "e1>h2 | one",
                "e1 \u2192 h2 | one",
                "h2>e1 | ''",
                "h10 -> h11 | ten",
                "e1>h | ''",
                "5000 | ''",
                "50001 | ten",
                "atch | batch1"
            })
    void filterMatchesWholeHostsAndLinks(String match, String name) {
        scene = new InspectedScheduler(InspectedScheduler.leafSpine(GIGABIT, 24));
        scene.start("one", 1, 2, MEGABYTE, 0);
        scene.start("ten", 10, 11, MEGABYTE, 0);
        scene.start("batch1", 20, 21, MEGABYTE, 0);

        JsonNode flows = scene.answer(Query.of("flows").with("match", match).toString());

        assertThat(String.join(" ", flows.findValuesAsText("name"))).isEqualTo(name);
    }

    @Test
    void hostThatMovesLeavesNoFailedLink() {
        Network.Builder moved = Network.builder().addHost("10.0.0.1");
        Network whole = scene.scheduler().network();
        whole.switches().forEach(moved::addSwitch);
        whole.hosts().forEach(moved::addHost);
        whole.without("10.0.0.1", "e1").links().forEach(moved::addLink);
        Link up = new Link("10.0.0.1", 1, "e2", 9, GIGABIT, 0);

        scene.setNetwork(moved.addLink(up).addLink(up.reverse()).build());

        assertThat(scene.answer("topology").path("failed_links")).isEmpty();
    }

    /** Each flow reports four times a second, with so many more bytes. */
    private void run(int seconds, Map<FlowKey, Long> bytesPerReport) {
        for (int report = 0; report < 4 * seconds; report++) {
            scene.pass(QUARTER_NANOS);
            bytesPerReport.forEach(scene::progress);
        }
    }

    private List<String> problems() {
        return scene.answer("check").findValuesAsText("text");
    }

    private List<String> uses(String query) {
        List<String> uses = new ArrayList<>();
        scene.answer(query)
                .path("links")
                .forEach(link -> uses.add(link.path("from").asText() + " " + link.path("measured_bps") + " "
                        + link.path("measured_by").asText()));
        return uses;
    }
}
