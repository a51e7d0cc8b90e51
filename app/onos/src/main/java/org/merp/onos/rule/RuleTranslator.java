package org.merp.onos.rule;

import java.util.Map;
import org.merp.dataplane.SwitchKind;
import org.merp.dataplane.entry.SwitchEntry;
import org.merp.dataplane.p4.FastPathSetup;
import org.merp.dataplane.p4.FastPathTuning;
import org.merp.dataplane.p4.TofinoPipeline;
import org.merp.dataplane.p4.V1Pipeline;
import org.merp.onos.platform.DeviceAbilities;
import org.onosproject.core.ApplicationId;
import org.onosproject.net.DeviceId;

/** Says what the control loop wants in the terms of one device's pipeline. It is used on the loop's thread. */
interface RuleTranslator {
    static RuleTranslator of(DeviceAbilities abilities, ApplicationId app, DeviceId device) {
        return abilities.kind.translator(new SwitchKind.Translators<RuleTranslator>() {
            @Override
            public RuleTranslator v1model() {
                return new P4Translator(app, device, V1Pipeline.INSTANCE);
            }

            /** Only the set-up depends on the CPU port, and that brings its own pipeline. */
            @Override
            public RuleTranslator tna() {
                return new P4Translator(app, device, new TofinoPipeline(TofinoPipeline.USUAL_CPU_PORT));
            }

            @Override
            public RuleTranslator openFlow() {
                return new OpenFlowTranslator(app, device, abilities);
            }
        });
    }

    /** What the device holds whatever the network and the flows. */
    RuleBatch fixed(FastPathSetup setup);

    /** What depends on the ports' rates and the loop's tuning. */
    RuleBatch tuned(FastPathSetup setup, Map<Integer, Long> rateBpsByPort, FastPathTuning tuning);

    /** None, for an entry that is meant for another kind of switch. */
    RuleBatch of(SwitchEntry entry);

    /** The entry's rules are about to be removed. */
    default void release(SwitchEntry entry) {}
}
