package org.merp.testbed;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.merp.dataplane.SwitchKind;
import org.merp.experiment.InputException;
import org.merp.experiment.scenario.Scenario;

class DemoTraceTest {
    @ParameterizedTest
    @ValueSource(strings = {"pareto:2:150KB", "pareto:1.05:5MB", "uniform:1:100", "uniform:1MB:40MB"})
    void everyFlowCouldEndWithinSeventySeconds(String workload) {
        Scenario scenario = trace(workload).scenario();

        assertThat(scenario.flows(1))
                .isNotEmpty()
                .allMatch(flow -> flow.startNanos() + scenario.aloneNanos(flow) < 70e9);
    }

    @Test
    void saysWhenTooFewFlowsFit() {
        assertThat(trace("pareto:2:150KB").caveat()).isEmpty();
        assertThat(trace("uniform:1MB:10MB").caveat().orElseThrow()).contains("too few");
    }

    @Test
    void refusesAWorkloadOfWhichNoFlowFits() {
        assertThatThrownBy(() -> trace("uniform:1GB:2GB"))
                .isInstanceOf(InputException.class)
                .hasMessageStartingWith("no flows of this workload");
    }

    private static DemoTrace trace(String workload) {
        return DemoTrace.of(Scenario.builder().workload(workload).load(0.7).build(), SwitchKind.OPEN_VSWITCH);
    }
}
