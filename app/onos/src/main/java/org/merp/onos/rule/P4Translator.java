package org.merp.onos.rule;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.merp.dataplane.entry.QueueEntry;
import org.merp.dataplane.entry.SwitchEntry;
import org.merp.dataplane.p4.FastPathSetup;
import org.merp.dataplane.p4.FastPathTuning;
import org.merp.dataplane.p4.P4Entries;
import org.merp.dataplane.p4.P4Pipeline;
import org.merp.onos.platform.AppDevices;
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
import org.onosproject.net.pi.model.PiActionProfileId;
import org.onosproject.net.pi.model.PiMatchFieldId;
import org.onosproject.net.pi.model.PiMeterId;
import org.onosproject.net.pi.model.PiTableId;
import org.onosproject.net.pi.runtime.PiAction;
import org.onosproject.net.pi.runtime.PiActionParam;
import org.onosproject.net.pi.runtime.PiActionProfileGroupId;
import org.onosproject.net.pi.runtime.PiGroupKey;
import org.onosproject.net.pi.runtime.PiMeterCellId;
import p4.config.v1.P4InfoOuterClass;
import p4.config.v1.P4InfoOuterClass.P4Info;
import p4.v1.P4RuntimeOuterClass;
import p4.v1.P4RuntimeOuterClass.ActionProfileGroup;
import p4.v1.P4RuntimeOuterClass.CloneSessionEntry;
import p4.v1.P4RuntimeOuterClass.Entity;
import p4.v1.P4RuntimeOuterClass.MeterEntry;
import p4.v1.P4RuntimeOuterClass.TableEntry;

/** Turns the P4Runtime entities that any MERP controller writes into ONOS's rules, by the names in the P4Info. */
final class P4Translator implements RuleTranslator {
    /** The programs' matches are exact or by prefix, so no rule needs a priority of its own. */
    private static final int PRIORITY = 1;

    private final ApplicationId app;
    private final DeviceId device;
    private final P4Pipeline pipeline;
    private final P4Info info;

    P4Translator(ApplicationId app, DeviceId device, P4Pipeline pipeline) {
        this.pipeline = pipeline;
        info = pipeline.info();
        this.app = app;
        this.device = device;
    }

    @Override
    public RuleBatch fixed(FastPathSetup setup) {
        return rules(setup.fixed(AppDevices.number(device)));
    }

    @Override
    public RuleBatch tuned(FastPathSetup setup, Map<Integer, Long> rateBpsByPort, FastPathTuning tuning) {
        return rules(setup.tuned(rateBpsByPort, tuning));
    }

    @Override
    public RuleBatch of(SwitchEntry entry) {
        return entry instanceof QueueEntry
                ? new RuleBatch()
                : rules(P4Entries.entities(entry, pipeline, AppDevices.number(device)));
    }

    private RuleBatch rules(List<Entity> entities) {
        RuleBatch rules = new RuleBatch();
        Map<Integer, P4RuntimeOuterClass.Action> members = new HashMap<>();
        for (Entity entity : entities) {
            if (entity.hasTableEntry()) {
                rules.add(rule(entity.getTableEntry()));
            } else if (entity.hasMeterEntry()) {
                rules.meters.add(meter(entity.getMeterEntry()));
            } else if (entity.hasActionProfileMember()) {
                members.put(
                        entity.getActionProfileMember().getMemberId(),
                        entity.getActionProfileMember().getAction());
            } else if (entity.hasActionProfileGroup()) {
                rules.groups.add(group(entity.getActionProfileGroup(), members));
            } else {
                rules.groups.add(group(entity.getPacketReplicationEngineEntry().getCloneSessionEntry()));
            }
        }
        return rules;
    }

    /** ONOS takes a rule that matches nothing for the table's default action. */
    private FlowRule rule(TableEntry row) {
        P4InfoOuterClass.Table table =
                find(info.getTablesList(), any -> any.getPreamble().getId() == row.getTableId());
        PiCriterion.Builder criterion = PiCriterion.builder();
        for (P4RuntimeOuterClass.FieldMatch match : row.getMatchList()) {
            String field = find(table.getMatchFieldsList(), any -> any.getId() == match.getFieldId())
                    .getName();
            if (match.hasLpm()) {
                criterion.matchLpm(
                        PiMatchFieldId.of(field),
                        match.getLpm().getValue().toByteArray(),
                        match.getLpm().getPrefixLen());
            } else {
                criterion.matchExact(
                        PiMatchFieldId.of(field), match.getExact().getValue().toByteArray());
            }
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
                        .piTableAction(
                                row.getAction().hasAction()
                                        ? action(row.getAction().getAction())
                                        : PiActionProfileGroupId.of(
                                                row.getAction().getActionProfileGroupId()))
                        .build())
                .makePermanent()
                .build();
    }

    private PiAction action(P4RuntimeOuterClass.Action given) {
        P4InfoOuterClass.Action model =
                find(info.getActionsList(), any -> any.getPreamble().getId() == given.getActionId());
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
                find(info.getMetersList(), any -> any.getPreamble().getId() == cell.getMeterId());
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

    /** ONOS makes the members itself, one for each bucket. */
    private GroupDescription group(ActionProfileGroup group, Map<Integer, P4RuntimeOuterClass.Action> members) {
        P4InfoOuterClass.ActionProfile profile =
                find(info.getActionProfilesList(), any -> any.getPreamble().getId() == group.getActionProfileId());
        P4InfoOuterClass.Table table =
                find(info.getTablesList(), any -> any.getImplementationId() == group.getActionProfileId());
        List<GroupBucket> buckets = group.getMembersList().stream()
                .map(member -> DefaultTrafficTreatment.builder()
                        .piTableAction(action(members.get(member.getMemberId())))
                        .build())
                .map(DefaultGroupBucket::createSelectGroupBucket)
                .collect(Collectors.toList());
        PiGroupKey key = new PiGroupKey(
                PiTableId.of(table.getPreamble().getName()),
                PiActionProfileId.of(profile.getPreamble().getName()),
                group.getGroupId());
        return new DefaultGroupDescription(
                device, GroupDescription.Type.SELECT, new GroupBuckets(buckets), key, group.getGroupId(), app);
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
