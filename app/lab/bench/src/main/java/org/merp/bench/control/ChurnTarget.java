package org.merp.bench.control;

import java.util.List;
import org.merp.core.flow.FlowKey;
import org.merp.core.flow.FlowReport;
import org.merp.core.network.Network;
import org.merp.core.scheduler.Scheduler;
import org.merp.core.scheduler.SchedulerSettings;

/** What {@link FlowChurn} drives: one scheduler, or several shards. */
interface ChurnTarget {
    void setSettings(SchedulerSettings settings);

    void report(FlowReport report, long nowNanos);

    void finish(String source, FlowKey key, int transferId);

    /** Returns the number of rule changes. */
    int replan(long nowNanos);

    List<Scheduler> schedulers();

    /** It uses only what the released scheduler has too. */
    record One(Scheduler scheduler) implements ChurnTarget {
        One(Network network) {
            this(new Scheduler(network, SchedulerSettings.defaults()));
        }

        @Override
        public void setSettings(SchedulerSettings settings) {
            scheduler.setSettings(settings);
        }

        @Override
        public void report(FlowReport report, long nowNanos) {
            scheduler.report(report, nowNanos);
        }

        @Override
        public void finish(String source, FlowKey key, int transferId) {
            scheduler.finish(key, transferId);
        }

        @Override
        public int replan(long nowNanos) {
            return scheduler.replan(nowNanos).size();
        }

        @Override
        public List<Scheduler> schedulers() {
            return List.of(scheduler);
        }
    }
}
