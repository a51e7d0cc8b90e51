package org.merp.reproduce;

import java.util.List;

/** One experiment. Its constructor orders trials from the {@link TrialBatch}, and it reports once they have run. */
interface ReproducedExperiment {
    String MERP = "merp";
    String PAPER = "merp-paper";
    String PFABRIC = "pfabric";
    String NEWRENO = "newreno";
    List<String> BOTH_MERPS = List.of(MERP, PAPER);
    List<String> PACKET_SCHEMES = List.of(MERP, PAPER, PFABRIC, NEWRENO);

    /**
     * The length of the traces that targets against pFabric are judged on: the 99.9th percentile is the tenth slowest.
     */
    int TARGET_FLOWS = 10_000;

    ExperimentFindings report();
}
