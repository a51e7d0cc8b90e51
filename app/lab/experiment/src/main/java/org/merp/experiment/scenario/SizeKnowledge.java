package org.merp.experiment.scenario;

/** What MERP's senders are told of their flows. */
public enum SizeKnowledge {
    KNOWN,
    UNKNOWN
}
