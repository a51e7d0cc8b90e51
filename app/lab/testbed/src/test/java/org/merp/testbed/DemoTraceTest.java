package org.merp.testbed;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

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

    @Test
    void theKernelsSwitchGetsFiveThousandFlowsAtAHundredMegabits() {
        Scenario asked = Scenario.builder()
                .workload(DemoTrace.defaultWorkload(SwitchKind.LINUX))
                .load(0.7)
                .build();

        Scenario demo = DemoTrace.of(asked, SwitchKind.LINUX).scenario();

        assumeTrue(Runtime.getRuntime().availableProcessors() >= 2, "needs two cores");
        assertThat(demo.rateBps()).isEqualTo(100_000_000);
        assertThat(demo.flows(1)).hasSizeGreaterThan(5000).allMatch(flow -> flow.startNanos() < 65_000_000_000L);
    }

    private static DemoTrace trace(String workload) {
        return DemoTrace.of(Scenario.builder().workload(workload).load(0.7).build(), SwitchKind.OPEN_VSWITCH);
    }
}
