package org.merp.inspect.text;

import static org.assertj.core.api.Assertions.assertThat;
import static org.merp.inspect.InspectedScheduler.MEGABYTE;
import static org.merp.inspect.InspectedScheduler.SECOND_NANOS;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.merp.inspect.AnswerJson;
import org.merp.inspect.InspectedScheduler;
import org.merp.inspect.Query;
import org.merp.inspect.answer.Problem;

class TextTablesTest {
    private final InspectedScheduler scene = new InspectedScheduler();

    @Test
    void flowsLineUpUnderTheirHeadings() {
        scene.start("big", 4, 3, 4 * MEGABYTE, 0);
        scene.start("", 1, 2, 999_600, 2 * SECOND_NANOS);

        assertThat(table(Query.of("flows")).lines())
                .containsExactly(
                        "id                            name  state    rate"
                                + "  size  left   age  deadline  planned ratio  path",
                        "10.0.0.4:50000-10.0.0.3:7000  big   sending     -"
                                + "  4 MB  4 MB  0 ns         -           1.00  h4>e2>h3",
                        "10.0.0.1:50001-10.0.0.2:7000  -     sending     -"
                                + "  1 MB  1 MB  0 ns       2 s           1.00  h1>e1>h2");
        assertThat(table(Query.of("flows").with("limit", 1))).contains("1 of 2 flows");
    }

    @Test
    void oneFlowShowsEachHopAndWhyItWaits() {
        scene.start("big", 1, 3, 4 * MEGABYTE, 0);
        scene.start("small", 4, 3, MEGABYTE, 0);

        assertThat(table(Query.flow("big")).replaceAll(" +", " "))
                .contains("state It waits for 'small'", "h1>e1 ~0 bit/s (0%) first 1 of 1 in 4 s 1.00 -")
                .endsWith("e2>h3 ~0 bit/s (0%) second 2 of 2 in 5 s 1.25 small\n");
        assertThat(table(Query.of("links")).replaceAll(" +", " "))
                .contains("e2>h3 8 Mbit/s ~0 bit/s (0%) 2 5 MB 5 s 1.25 small big");
    }

    @Test
    void statsShowTheShareOfDeadlinesMet() {
        for (int seconds = 1; seconds <= 4; seconds++) {
            scene.complete(scene.start("a", 1, 2, MEGABYTE, 3 * SECOND_NANOS), seconds * SECOND_NANOS);
        }

        assertThat(table(Query.of("stats")).replaceAll(" +", " "))
                .contains("deadlines met 3 of 4 (75.0%)\n", "control delay 5 ms\n", "policy merp\n");
    }

    @Test
    void namesCannotDriveTheTerminalOrALog() throws IOException {
        scene.start("big", 1, 2, 4 * MEGABYTE, 0);
        scene.start("a\033[2Jb\u009bc\nd\u202ee\\${f}", 1, 2, MEGABYTE, 0);
        String name = scene.answer("flows").at("/flows/1/name").asText();
        scene.complete(scene.start(name, 3, 4, MEGABYTE, 1000), SECOND_NANOS);
        scene.problems.add(Problem.of("kind", name, name, name));

        for (String route : new String[] {"flows", "flows/big", "links", "ended", "events", "check"}) {
            Query query = Query.of(route);
            assertThat(table(query)).contains("a?[2Jb?c?d?e\\?{f}").matches("[ -~\n]*");
            JsonNode answer = scene.answer(route);
            assertThat(AnswerJson.write(answer)).doesNotContain("${").matches("[ -~]*");
            assertThat(AnswerJson.read(AnswerJson.write(answer))).isEqualTo(answer);
        }
    }

    private String table(Query query) {
        return TextTables.render(query, scene.answer(query.toString()));
    }
}
