package org.merp.reproduce;

import java.util.Collections;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.merp.experiment.chart.HtmlPage;
import org.merp.experiment.chart.ReportTable;
import org.merp.text.QuantityText;

/** What a reproduction found, for a terminal, as a page, and as Markdown. */
public final class ReproductionReport {
    /** The first line of the Markdown, which is how MERP knows that it may replace the file. */
    public static final String MARKDOWN_MARK = "<!-- Written by merp reproduce -->";

    private static final String TITLE = "MERP against its paper";
    private static final String SCHEMES =
            "merp-paper is the paper's protocol, on switches that run its algorithms in no time. merp is this"
                    + " implementation, with a controller that takes 5 ms. Unless a section says otherwise, links are"
                    + " 1 Gbit/s and 10 us, buffers 100 packets and headers 40 bytes. FCT is flow completion time,"
                    + " and a ratio is FCT over the flow's time alone.";

    private final ReproductionPlan plan;
    private final List<ExperimentFindings> sections;

    ReproductionReport(ReproductionPlan plan, List<ExperimentFindings> sections) {
        this.plan = plan;
        this.sections = sections;
    }

    /** The verdicts. An experiment that has none shows its tables. */
    public String text() {
        StringBuilder text = new StringBuilder();
        for (ExperimentFindings section : sections) {
            text.append("== ")
                    .append(section.title)
                    .append('\n')
                    .append(section.description)
                    .append("\n\n");
            section.verdicts().forEach(table -> text.append(table.text()).append('\n'));
            if (section.verdicts().isEmpty()) {
                section.tables.forEach((caption, table) -> text.append(caption + ":\n" + table.text() + "\n"));
            }
        }
        return text + method() + "\n" + scaleWarning() + "\n" + tally() + "\n";
    }

    public HtmlPage page() {
        HtmlPage page = new HtmlPage(TITLE, "In the packet simulator")
                .headlines(headlines())
                .warning(scaleWarning())
                .paragraph(SCHEMES)
                .paragraph(method() + " Charts show the mean with that interval.");
        for (ExperimentFindings section : sections) {
            page.heading(section.title).paragraph(section.description);
            section.verdicts().forEach(page::table);
            page.figures(section.charts);
            section.tables.forEach(
                    (caption, table) -> page.paragraph(caption + ":").table(table));
        }
        return page;
    }

    public String markdown() {
        StringBuilder text = new StringBuilder(MARKDOWN_MARK + "\n# " + TITLE + "\n\n" + SCHEMES + "\n\n");
        text.append((method() + " " + scaleWarning()).strip())
                .append("\n\n")
                .append(tally())
                .append('\n');
        for (ExperimentFindings section : sections) {
            text.append("\n## ")
                    .append(section.title)
                    .append("\n\n")
                    .append(section.description)
                    .append('\n');
            section.verdicts().forEach(table -> text.append(markdown(table)));
            section.tables.forEach((caption, table) -> text.append("\n" + caption + ":\n" + markdown(table)));
        }
        return text.toString();
    }

    private String method() {
        return "Seeds: " + plan.seeds().stream().map(String::valueOf).collect(Collectors.joining(", "))
                + ". A figure is the median seed's, and the verdict rests on it. Brackets hold the 95% confidence"
                + " interval of the mean.";
    }

    private String scaleWarning() {
        return plan.scale() >= 1
                ? ""
                : "Traces were cut to " + QuantityText.trimmed(100 * plan.scale())
                        + "% of their length, so tails and verdicts are not those of the full experiments.";
    }

    private List<HtmlPage.Headline> headlines() {
        List<ExperimentFindings.Claim> claims =
                sections.stream().flatMap(section -> section.claims.stream()).toList();
        List<ExperimentFindings.Target> targets =
                sections.stream().flatMap(section -> section.targets.stream()).toList();
        List<ExperimentFindings.BaselineClaim> baselineClaims = sections.stream()
                .flatMap(section -> section.baselineClaims.stream())
                .toList();
        return Stream.of(
                        new HtmlPage.Headline(
                                ReproducedExperiment.PAPER,
                                share(claims, claim -> claim.bound().isMetBy(claim.paper())),
                                "of the paper's claims hold"),
                        new HtmlPage.Headline(
                                ReproducedExperiment.MERP,
                                share(claims, claim -> claim.bound().isMetBy(claim.merp())),
                                "of the paper's claims hold"),
                        new HtmlPage.Headline(
                                ReproducedExperiment.MERP,
                                share(targets, target -> target.bound().isMetBy(target.merp())),
                                "of this project's targets are met"),
                        new HtmlPage.Headline(
                                "the deadline schemes",
                                share(baselineClaims, claim -> claim.bound().isMetBy(claim.here())),
                                "of their papers' claims hold"))
                .filter(line -> !line.figure().endsWith(" of 0"))
                .toList();
    }

    private String tally() {
        return headlines().stream()
                .map(line -> "For " + line.label() + ", " + line.figure() + " " + line.detail() + ".")
                .collect(Collectors.joining(" "));
    }

    private static <T> String share(List<T> all, Predicate<T> met) {
        return all.stream().filter(met).count() + " of " + all.size();
    }

    private static String markdown(ReportTable table) {
        return "\n" + row(table.headings())
                + row(Collections.nCopies(table.headings().size(), "---"))
                + table.rows().stream().map(ReproductionReport::row).collect(Collectors.joining());
    }

    private static String row(List<String> cells) {
        return "| " + String.join(" | ", cells) + " |\n";
    }
}
