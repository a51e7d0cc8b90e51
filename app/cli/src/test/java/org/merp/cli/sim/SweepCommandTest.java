package org.merp.cli.sim;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.w3c.dom.Element;

class SweepCommandTest {
    private static final String SWEEP =
            "sim --topology star:4 --workload uniform:1KB:40KB --count 2000 --warm-up 0.25 --scheme merp,srpt";

    @TempDir
    Path folder;

    @Test
    void eachPointIsTheRunThatItsLoadGivesAlone() throws IOException {
        CommandRun sweep = CommandRun.of(SWEEP + " --load 1.3,0.3,0.6 --out", folder.resolve("sweep"));
        CommandRun.of(SWEEP + " --load 0.6 --out", folder.resolve("one"));

        assertThat(sweep.out())
                .containsPattern("uniform:1KB:40KB +0.6 +0.6\n")
                .contains("1,500 flows after a warm-up of 500");
        assertThat(folder.resolve("sweep/load-0.6/flows.csv")).hasSameBinaryContentAs(folder.resolve("one/flows.csv"));
        assertThat(folder.resolve("sweep/report.html"))
                .content()
                .contains("load-0.3/report.html", "load-1.3/report.html");
        assertThat(CommandRun.of("report", folder.resolve("sweep"))
                        .out()
                        .lines()
                        .filter(line -> !line.isEmpty()))
                .containsExactlyElementsOf(
                        sweep.out().lines().filter(line -> !line.isEmpty()).toList());
    }

    @Test
    void figuresStandAloneAndTheirPointsAreThoseOfTheFlows() throws Exception {
        CommandRun.of(SWEEP + " --load 0.3,0.6 --out", folder);

        double worst = Files.readAllLines(folder.resolve("load-0.6/flows.csv")).stream()
                .filter(row -> row.startsWith("merp,") && row.endsWith(",false"))
                .mapToDouble(row -> Double.parseDouble(row.split(",", -1)[7]))
                .max()
                .orElseThrow();
        Path figure = folder.resolve("figures/uniform-1kb-40kb-by-load-worst-ratio.svg");
        assertThat(Files.readAllLines(Path.of(figure.toString().replace(".svg", ".csv"))))
                .contains("merp,0.6," + worst + ",,");
        Element svg = DocumentBuilderFactory.newDefaultNSInstance()
                .newDocumentBuilder()
                .parse(figure.toFile())
                .getDocumentElement();
        assertThat(svg.getNamespaceURI()).isEqualTo("http://www.w3.org/2000/svg");
        assertThat(svg.getTextContent())
                .contains("merp", "srpt", "stroke-width")
                .doesNotContain("var(");
    }

    @Test
    void newResultsLeaveNothingOfTheOldAndAllOfTheUsers() throws IOException {
        CommandRun.of("sim --count 20 --out", folder);
        Files.writeString(folder.resolve("figures/mine.svg"), "<svg/>");
        CommandRun.of("sim --count 20 --load 0.3,0.5 --out", folder);
        assertThat(folder.toFile().list()).containsOnly("load-0.3", "load-0.5", "figures", "report.html", "sweep.json");

        Files.writeString(folder.resolve("load-0.5/notes.txt"), "mine");
        CommandRun.of("sim --count 20 --out", folder);

        assertThat(folder.toFile().list())
                .containsOnly("load-0.5", "figures", "report.html", "flows.csv", "summary.json", "timeline.json");
        assertThat(folder.resolve("load-0.5").toFile().list()).containsOnly("notes.txt");
        assertThat(folder.resolve("figures").toFile().list())
                .contains("mine.svg")
                .noneMatch(name -> name.contains("load"));
    }

    @Test
    void jobsAndEndlessFlowsAreStoredWhole() throws IOException {
        Path flows = Files.writeString(folder.resolve("in.csv"), """
                id,src,dst,size_bytes,start_s,after,coflow
                -a,h1,h2,90000,0,,=x
                b,h2,h3,9000,0,-a,=x
                c,h4,h5,1000000000000,0,,
                """);
        assertThat(CommandRun.of("sim --flows", flows).err()).contains("in.csv:4: the flow is endless", "--until");

        CommandRun run = CommandRun.of("sim --until 5ms --flows", flows, "--out", folder);

        assertThat(run.out()).contains("mean CCT", "endless flows").doesNotContain("unfinished.");
        assertThat(folder.resolve("flows.csv")).content().contains(",'-a,'=x,9000,false");
        assertThat(CommandRun.of("report", folder).out().replace("\n\nReport", "\nReport"))
                .isEqualTo(run.out());
    }
}
