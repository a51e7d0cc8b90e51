package org.merp.onos.rule;

import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.merp.dataplane.entry.QueueEntry;
import org.merp.dataplane.entry.SwitchEntry;
import org.merp.dataplane.p4.FastPathSetup;
import org.merp.dataplane.p4.FastPathTuning;
import org.merp.dataplane.p4.P4Entries;
import org.merp.onos.platform.AppDevices;
import org.merp.pipeconf.Pipeconf;
import org.onosproject.core.ApplicationId;
import org.onosproject.net.DeviceId;
import org.onosproject.net.PortNumber;
import org.onosproject.net.flow.DefaultFlowRule;
import org.onosproject.net.flow.DefaultTrafficSelector;
import org.onosproject.net.flow.DefaultTrafficTreatment;
import org.onosproject.net.flow.FlowRule;
import org.onosproject.net.flow.TrafficSelector;
import org.onosproject.net.flow.criteria.PiCriterion;
import org.onosproject.net.group.DefaultGroupBucket;
import org.onosproject.net.group.DefaultGroupDescription;
import org.onosproject.net.group.GroupBucket;
import org.onosproject.net.group.GroupBuckets;
import org.onosproject.net.group.GroupDescription;
import org.onosproject.net.meter.Band;
import org.onosproject.net.meter.DefaultBand;
import org.onosproject.net.meter.DefaultMeter;
import org.onosproject.net.meter.Meter;
import org.onosproject.net.pi.model.PiActionId;
import org.onosproject.net.pi.model.PiActionParamId;
import org.onosproject.net.pi.model.PiMatchFieldId;
import org.onosproject.net.pi.model.PiMeterId;
import org.onosproject.net.pi.model.PiTableId;
import org.onosproject.net.pi.runtime.PiAction;
import org.onosproject.net.pi.runtime.PiActionParam;
import org.onosproject.net.pi.runtime.PiMeterCellId;
import p4.config.v1.P4InfoOuterClass;
import p4.config.v1.P4InfoOuterClass.P4Info;
import p4.v1.P4RuntimeOuterClass;
import p4.v1.P4RuntimeOuterClass.CloneSessionEntry;
import p4.v1.P4RuntimeOuterClass.Entity;
import p4.v1.P4RuntimeOuterClass.MeterEntry;
import p4.v1.P4RuntimeOuterClass.TableEntry;

/** Turns the P4Runtime entities that any MERP controller writes into ONOS's rules, by the names in the P4Info. */
final class P4Translator implements RuleTranslator {
    private static final P4Info P4_INFO = Pipeconf.config().getP4Info();

    /** The program's matches are exact, so no rule competes with another. */
    private static final int PRIORITY = 1;

    private final ApplicationId app;
    private final DeviceId device;

    P4Translator(ApplicationId app, DeviceId device) {
        this.app = app;
        this.device = device;
    }

    @Override
    public RuleBatch fixed(FastPathSetup setup) {
        return rules(setup.fixed());
    }

    @Override
    public RuleBatch tuned(FastPathSetup setup, Map<Integer, Long> rateBpsByPort, FastPathTuning tuning) {
        return rules(setup.tuned(rateBpsByPort, tuning));
    }

    @Override
    public RuleBatch of(SwitchEntry entry) {
        return entry instanceof QueueEntry
                ? new RuleBatch()
                : new RuleBatch().add(rule(P4Entries.row(entry, AppDevices.number(device))));
    }

    private RuleBatch rules(List<Entity> entities) {
        RuleBatch rules = new RuleBatch();
        for (Entity entity : entities) {
            if (entity.hasTableEntry()) {
                rules.add(rule(entity.getTableEntry()));
            } else if (entity.hasMeterEntry()) {
                rules.meters.add(meter(entity.getMeterEntry()));
            } else {
                rules.groups.add(group(entity.getPacketReplicationEngineEntry().getCloneSessionEntry()));
            }
        }
        return rules;
    }

    /** ONOS takes a rule that matches nothing for the table's default action. */
    private FlowRule rule(TableEntry row) {
        P4InfoOuterClass.Table table =
                find(P4_INFO.getTablesList(), any -> any.getPreamble().getId() == row.getTableId());
        PiCriterion.Builder criterion = PiCriterion.builder();
        for (P4RuntimeOuterClass.FieldMatch match : row.getMatchList()) {
            String field = find(table.getMatchFieldsList(), any -> any.getId() == match.getFieldId())
                    .getName();
            criterion.matchExact(
                    PiMatchFieldId.of(field), match.getExact().getValue().toByteArray());
        }
        TrafficSelector selector = row.getIsDefaultAction()
                ? DefaultTrafficSelector.emptySelector()
                : DefaultTrafficSelector.builder().matchPi(criterion.build()).build();
        return DefaultFlowRule.builder()
                .fromApp(app)
                .forDevice(device)
                .forTable(PiTableId.of(table.getPreamble().getName()))
                .withPriority(PRIORITY)
                .withSelector(selector)
                .withTreatment(DefaultTrafficTreatment.builder()
                        .piTableAction(action(row.getAction().getAction()))
                        .build())
                .makePermanent()
                .build();
    }

    private static PiAction action(P4RuntimeOuterClass.Action given) {
        P4InfoOuterClass.Action model =
                find(P4_INFO.getActionsList(), any -> any.getPreamble().getId() == given.getActionId());
        PiAction.Builder action =
                PiAction.builder().withId(PiActionId.of(model.getPreamble().getName()));
        for (P4RuntimeOuterClass.Action.Param param : given.getParamsList()) {
            String name = find(model.getParamsList(), any -> any.getId() == param.getParamId())
                    .getName();
            action.withParameter(
                    new PiActionParam(PiActionParamId.of(name), param.getValue().toByteArray()));
        }
        return action.build();
    }

    private Meter meter(MeterEntry cell) {
        P4InfoOuterClass.Meter model =
                find(P4_INFO.getMetersList(), any -> any.getPreamble().getId() == cell.getMeterId());
        boolean packets = model.getSpec().getUnit() == P4InfoOuterClass.MeterSpec.Unit.PACKETS;
        P4RuntimeOuterClass.MeterConfig config = cell.getConfig();
        return DefaultMeter.builder()
                .fromApp(app)
                .forDevice(device)
                .withCellId(PiMeterCellId.ofIndirect(
                        PiMeterId.of(model.getPreamble().getName()),
                        cell.getIndex().getIndex()))
                .withUnit(packets ? Meter.Unit.PKTS_PER_SEC : Meter.Unit.BYTES_PER_SEC)
                .burst()
                .withBands(List.of(
                        DefaultBand.builder()
                                .ofType(Band.Type.MARK_YELLOW)
                                .withRate(config.getCir())
                                .burstSize(config.getCburst())
                                .build(),
                        DefaultBand.builder()
                                .ofType(Band.Type.MARK_RED)
                                .withRate(config.getPir())
                                .burstSize(config.getPburst())
                                .build()))
                .build();
    }

    private GroupDescription group(CloneSessionEntry session) {
        List<GroupBucket> buckets = session.getReplicasList().stream()
                .map(replica -> DefaultTrafficTreatment.builder()
                        .setOutput(PortNumber.portNumber(replica.getEgressPort()))
                        .build())
                .map(DefaultGroupBucket::createCloneGroupBucket)
                .collect(Collectors.toList());
        return new DefaultGroupDescription(
                device,
                GroupDescription.Type.CLONE,
                new GroupBuckets(buckets),
                RuleBatch.groupKey("clone/" + session.getSessionId()),
                session.getSessionId(),
                app);
    }

    private static <T> T find(List<T> models, Predicate<T> wanted) {
        return models.stream().filter(wanted).findFirst().orElseThrow();
    }
}
