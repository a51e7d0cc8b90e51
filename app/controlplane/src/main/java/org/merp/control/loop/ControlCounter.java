package org.merp.control.loop;

/** What the controller counts. The API's {@code Counters} message says what each means. */
public enum ControlCounter {
    PACKETS,
    MALFORMED_PACKETS,
    DROPPED_PACKETS,
    REPORTS,
    SHED_REPORTS,
    UNSCHEDULED_REPORTS,
    REPLANS,
    RULE_CHANGES,
    ADVICE_PACKETS,
    SWITCH_ERRORS,
    DEMOTED_FLOWS,
    OVER_SHARE_PACKETS,
    /** Sent to other shards by the scheduler. */
    SHARD_MESSAGES
}
