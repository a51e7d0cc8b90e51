package org.merp.onos.rule;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.lang.reflect.Method;
import java.math.BigInteger;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.merp.core.flow.FlowKey;
import org.merp.core.rate.RateAdjustment;
import org.merp.dataplane.entry.HostEntry;
import org.merp.dataplane.entry.PathEntry;
import org.merp.dataplane.entry.RateEntry;
import org.merp.dataplane.entry.RouteEntry;
import org.merp.dataplane.entry.TrunkEntry;
import org.merp.dataplane.p4.FastPathSetup;
import org.merp.dataplane.p4.FastPathTuning;
import org.merp.dataplane.p4.StandInFolder;
import org.merp.dataplane.p4.TofinoPipeline;
import org.merp.onos.driver.AppPipeconfs;
import org.merp.transport.pipeline.QueueMap;
import org.onosproject.core.DefaultApplicationId;
import org.onosproject.core.GroupId;
import org.onosproject.net.DefaultDevice;
import org.onosproject.net.Device;
import org.onosproject.net.DeviceId;
import org.onosproject.net.driver.Behaviour;
import org.onosproject.net.flow.FlowRule;
import org.onosproject.net.group.DefaultGroup;
import org.onosproject.net.group.Group;
import org.onosproject.net.pi.model.PiPipeconf;
import org.onosproject.net.pi.runtime.PiActionProfileGroup;
import org.onosproject.net.pi.runtime.PiLpmFieldMatch;
import org.onosproject.net.pi.runtime.PiTableEntry;

/** Hands the app's rules for a Tofino to ONOS's own translators, which check them against the program's P4Info. */
class TofinoRulesTest {
    private static final DeviceId DEVICE = DeviceId.deviceId("device:e1");
    private static final FlowKey FLOW = new FlowKey(0xc0a80001, 0xc0a80002, 65_000, 80);

    private final TofinoPipeline pipeline = new TofinoPipeline(StandInFolder.CPU_PORT);
    private final RuleTranslator translator =
            new P4Translator(new DefaultApplicationId(7, "org.merp"), DEVICE, pipeline);
    private PiPipeconf pipeconf;

    @BeforeEach
    void load(@TempDir Path folder) throws IOException {
        pipeconf = AppPipeconfs.tna(StandInFolder.write(folder));
    }

    @Test
    void everyTableGetsRulesThatFitIt() throws Exception {
        FastPathSetup setup = new FastPathSetup(pipeline, 40_000, QueueMap.DEFAULT);
        FastPathTuning tuning = new FastPathTuning(RateAdjustment.DEFAULT, true, 100_000_000_000L, 3 << 20, 0);
        List<FlowRule> rules = new ArrayList<>(translator.fixed(setup).flows);
        rules.addAll(translator.tuned(setup, Map.of(0, 100_000_000_000L, 444, 400_000_000_000L), tuning).flows);
        Stream.of(
                        new HostEntry(FLOW.sourceIp(), 0xfe00_0000_0001L, 444),
                        new TrunkEntry(260),
                        new RouteEntry(1, List.of(0)),
                        new PathEntry(FLOW, 444),
                        new RateEntry(FLOW, 4_000_000_000_000L, 0, OptionalInt.of(-7)))
                .forEach(entry -> rules.addAll(translator.of(entry).flows));

        List<PiTableEntry> rows = new ArrayList<>();
        for (FlowRule rule : rules) {
            rows.add((PiTableEntry) translate("PiFlowRuleTranslatorImpl", FlowRule.class, rule));
        }

        assertThat(rows)
                .map(row -> row.table().id())
                .containsAll(pipeconf.pipelineModel().tables().stream()
                        .map(table -> table.id().id())
                        .toList());
        assertThat(rows)
                .flatMap(row -> row.matchKey().fieldMatches())
                .filteredOn(PiLpmFieldMatch.class::isInstance)
                .map(match -> ((PiLpmFieldMatch) match).prefixLength())
                .as("below 2 MiB, and from there below 3, for three types")
                .containsExactly(27, 28, 27, 28, 27, 28);
    }

    @Test
    void routeNamesAGroupWithAMemberForEachPort() throws Exception {
        RuleBatch route = translator.of(new RouteEntry(FLOW.destinationIp(), List.of(0, 260, 444)));
        Group group = new DefaultGroup(new GroupId(route.groups.get(0).givenGroupId()), route.groups.get(0));

        var members = (PiActionProfileGroup) translate("PiGroupTranslatorImpl", Group.class, group);
        var row = (PiTableEntry) translate("PiFlowRuleTranslatorImpl", FlowRule.class, route.flows.get(0));

        assertThat(row.action()).isEqualTo(members.id());
        assertThat(members.members())
                .map(member -> member.instance()
                        .action()
                        .parameters()
                        .iterator()
                        .next()
                        .value())
                .map(port -> new BigInteger(1, port.asArray()).intValue())
                .containsExactlyInAnyOrder(0, 260, 444);
    }

    private Object translate(String className, Class<?> type, Object entity) throws ReflectiveOperationException {
        Method translate = Class.forName("org.onosproject.net.pi.impl." + className)
                .getDeclaredMethod("translate", type, PiPipeconf.class, Device.class);
        translate.setAccessible(true);
        return translate.invoke(null, entity, pipeconf, new DefaultDevice(null, DEVICE, null, "", "", "", "", null) {
            @Override
            public <B extends Behaviour> boolean is(Class<B> behaviour) {
                return false;
            }
        });
    }
}
