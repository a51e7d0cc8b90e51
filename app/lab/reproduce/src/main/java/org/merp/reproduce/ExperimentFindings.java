package org.merp.reproduce;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.merp.experiment.chart.LineChart;
import org.merp.experiment.chart.ReportTable;

/** What one experiment found: the paper's claims and the project's targets with their verdicts, tables and charts. */
final class ExperimentFindings {
    /** A published statement, and what it comes to for each MERP. */
    record Claim(String statement, TargetBound bound, Measurement paper, Measurement merp) {
        List<String> row() {
            return List.of(statement, bound.text(merp), paper.text(), verdict(paper), merp.text(), verdict(merp));
        }

        private String verdict(Measurement measured) {
            return bound.isMetBy(measured) ? "holds" : "does not hold";
        }
    }

    /** A statement from the paper of another scheme, such as PDQ, and what it comes to here. */
    record BaselineClaim(String statement, TargetBound bound, Measurement here) {
        List<String> row() {
            return List.of(statement, bound.text(here), here.text(), bound.isMetBy(here) ? "holds" : "does not hold");
        }
    }

    /** What this project asks of {@code merp}. */
    record Target(String statement, TargetBound bound, Measurement merp) {
        List<String> row() {
            return List.of(statement, bound.text(merp), merp.text(), bound.isMetBy(merp) ? "met" : "missed");
        }
    }

    final String title;
    final String description;
    final List<Claim> claims = new ArrayList<>();
    final List<BaselineClaim> baselineClaims = new ArrayList<>();
    final List<Target> targets = new ArrayList<>();
    final List<LineChart> charts = new ArrayList<>();

    /** By caption. */
    final Map<String, ReportTable> tables = new LinkedHashMap<>();

    ExperimentFindings(String title, String description) {
        this.title = title;
        this.description = description;
    }

    /** @param ours from the name of either MERP to its figure */
    void claim(String statement, TargetBound bound, Function<String, Measurement> ours) {
        claims.add(new Claim(
                statement, bound, ours.apply(ReproducedExperiment.PAPER), ours.apply(ReproducedExperiment.MERP)));
    }

    void baselineClaim(String statement, TargetBound bound, Measurement here) {
        baselineClaims.add(new BaselineClaim(statement, bound, here));
    }

    void target(String statement, TargetBound bound, Measurement merp) {
        targets.add(new Target(statement, bound, merp));
    }

    /** The tables of claims and of targets, where there are any. */
    List<ReportTable> verdicts() {
        List<ReportTable> verdicts = new ArrayList<>();
        if (!claims.isEmpty()) {
            verdicts.add(new ReportTable(
                    List.of(
                            "The paper's claim",
                            "published",
                            ReproducedExperiment.PAPER,
                            "verdict",
                            ReproducedExperiment.MERP,
                            "verdict"),
                    claims.stream().map(Claim::row).toList()));
        }
        if (!baselineClaims.isEmpty()) {
            verdicts.add(new ReportTable(
                    List.of("The paper's claim", "published", "here", "verdict"),
                    baselineClaims.stream().map(BaselineClaim::row).toList()));
        }
        if (!targets.isEmpty()) {
            verdicts.add(new ReportTable(
                    List.of("This project's target", "bound", ReproducedExperiment.MERP, "verdict"),
                    targets.stream().map(Target::row).toList()));
        }
        return verdicts;
    }
}
