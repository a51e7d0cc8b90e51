package org.merp.onos.rule;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import org.onosproject.net.flow.FlowRule;
import org.onosproject.net.group.DefaultGroupKey;
import org.onosproject.net.group.GroupDescription;
import org.onosproject.net.group.GroupKey;
import org.onosproject.net.meter.Meter;

/** Flow rules for one device, with the groups and meters that must be there first. */
final class RuleBatch {
    final List<FlowRule> flows = new ArrayList<>();
    final List<GroupDescription> groups = new ArrayList<>();
    final List<Meter> meters = new ArrayList<>();

    /** Groups are known by their keys, which carry the version of the rules' layout. */
    static GroupKey groupKey(String name) {
        return new DefaultGroupKey(("merp/1/" + name).getBytes(StandardCharsets.UTF_8));
    }

    RuleBatch add(FlowRule rule) {
        flows.add(rule);
        return this;
    }
}
