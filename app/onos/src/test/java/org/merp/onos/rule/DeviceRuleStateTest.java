package org.merp.onos.rule;

import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.merp.onos.lab.ServiceWiring.partial;

import java.util.Map;
import org.junit.jupiter.api.Test;
import org.merp.onos.platform.OnosServices;
import org.onosproject.cluster.NodeId;
import org.onosproject.core.ApplicationId;
import org.onosproject.core.DefaultApplicationId;
import org.onosproject.mastership.MastershipService;
import org.onosproject.net.DeviceId;
import org.onosproject.net.flow.DefaultFlowRule;
import org.onosproject.net.flow.DefaultTrafficSelector;
import org.onosproject.net.flow.DefaultTrafficTreatment;
import org.onosproject.net.flow.FlowRuleOperations;
import org.onosproject.net.flow.FlowRuleService;

class DeviceRuleStateTest {
    private static final ApplicationId APP = new DefaultApplicationId(7, "org.merp");
    private static final DeviceId DEVICE = DeviceId.deviceId("device:l1");

    @Test
    void aBatchThatIsLostInAChangeOfMasterIsNotWaitedOut() {
        Object cluster = new Object() {
            private NodeId master = new NodeId("n1");

            public NodeId getMasterFor(DeviceId device) {
                return master;
            }

            public void apply(FlowRuleOperations unanswered) {
                master = new NodeId("n2");
            }
        };
        OnosServices onos = new OnosServices();
        onos.mastership = partial(MastershipService.class, cluster);
        onos.flowRules = partial(FlowRuleService.class, cluster);
        RuleBatch batch = new RuleBatch();
        batch.flows.add(DefaultFlowRule.builder()
                .forDevice(DEVICE)
                .fromApp(APP)
                .withPriority(1)
                .withSelector(DefaultTrafficSelector.emptySelector())
                .withTreatment(DefaultTrafficTreatment.emptyTreatment())
                .makePermanent()
                .build());

        assertThatThrownBy(() -> new DeviceRuleState(onos, APP, DEVICE).change(Map.of("flow", batch)))
                .isInstanceOf(DeviceNotReadyException.class)
                .hasMessage("its master changed");
    }
}
