package org.merp.standalone.api;

import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.merp.api.v1.Counters;
import org.merp.api.v1.Flow;
import org.merp.api.v1.ListFlowsResponse;
import org.merp.api.v1.ListHostsResponse;
import org.merp.api.v1.ListLinksResponse;
import org.merp.api.v1.Rank;
import org.merp.control.loop.AttachedHost;
import org.merp.control.loop.ControlCounter;
import org.merp.control.loop.ControlPlane;
import org.merp.control.loop.NamedFlow;
import org.merp.core.flow.FlowReport;
import org.merp.core.network.Link;
import org.merp.core.scheduler.FlowStatus;
import org.merp.core.scheduler.Scheduler;

/** The controller's state as API messages. */
final class StateMessages {
    private StateMessages() {}

    static ListFlowsResponse flows(List<NamedFlow> flows) {
        ListFlowsResponse.Builder response = ListFlowsResponse.newBuilder();
        flows.forEach(flow -> response.addFlows(flow(flow)));
        return response.build();
    }

    static ListLinksResponse links(ControlPlane controller) {
        Map<Link, Integer> flows = new HashMap<>();
        for (NamedFlow flow : controller.flows()) {
            flow.status().path().ifPresent(path -> path.links().forEach(link -> flows.merge(link, 1, Integer::sum)));
        }
        ListLinksResponse.Builder response = ListLinksResponse.newBuilder();
        for (Link link : controller.network().links()) {
            response.addLinksBuilder()
                    .setFrom(link.from())
                    .setFromPort(link.fromPort())
                    .setTo(link.to())
                    .setToPort(link.toPort())
                    .setRateBps(link.rateBps())
                    .setFlows(flows.getOrDefault(link, 0));
        }
        return response.build();
    }

    static ListHostsResponse hosts(ControlPlane controller, Map<String, String> names) {
        ListHostsResponse.Builder response = ListHostsResponse.newBuilder();
        for (AttachedHost host : controller.hosts()) {
            byte[] mac = ByteBuffer.allocate(Long.BYTES).putLong(host.mac()).array();
            response.addHostsBuilder()
                    .setAddress(host.name())
                    .setName(names.getOrDefault(host.name(), host.name()))
                    .setMac(HexFormat.ofDelimiter(":").formatHex(mac, 2, Long.BYTES))
                    .setSwitchName(host.switchName())
                    .setPort(host.port());
        }
        return response.build();
    }

    static Counters counters(ControlPlane controller, Scheduler scheduler) {
        return Counters.newBuilder()
                .setPackets(controller.count(ControlCounter.PACKETS))
                .setMalformedPackets(controller.count(ControlCounter.MALFORMED_PACKETS))
                .setDroppedPackets(controller.count(ControlCounter.DROPPED_PACKETS))
                .setReports(controller.count(ControlCounter.REPORTS))
                .setShedReports(controller.count(ControlCounter.SHED_REPORTS))
                .setUnscheduledReports(controller.count(ControlCounter.UNSCHEDULED_REPORTS))
                .setReplans(controller.count(ControlCounter.REPLANS))
                .setRuleChanges(controller.count(ControlCounter.RULE_CHANGES))
                .setAdvicePackets(controller.count(ControlCounter.ADVICE_PACKETS))
                .setSwitchErrors(controller.count(ControlCounter.SWITCH_ERRORS))
                .setDemotedFlows(controller.count(ControlCounter.DEMOTED_FLOWS))
                .setOverSharePackets(controller.count(ControlCounter.OVER_SHARE_PACKETS))
                .setSizeThresholdBytes(controller.sizeThresholdBytes())
                .setBacklogPackets(controller.backlogPackets())
                .setDeadlinesMet(scheduler.deadlinesMet())
                .setDeadlinesMissed(scheduler.deadlinesMissed())
                .build();
    }

    private static Flow flow(NamedFlow named) {
        FlowStatus status = named.status();
        FlowReport report = status.report();
        Flow.Builder flow = Flow.newBuilder()
                .setName(named.name())
                .setSource(report.source())
                .setSourcePort(report.key().sourcePort())
                .setDestination(report.destination())
                .setDestinationPort(report.key().destinationPort())
                .setTransferId(report.transferId())
                .setSizeBytes(report.sizeBytes())
                .setRemainingBytes(status.remainingBytes())
                .setAgeNanos(named.ageNanos())
                .setGivenUp(status.isGivenUp());
        if (report.deadlineNanos() > 0) {
            flow.setDeadlineNanos(report.deadlineNanos());
        }
        status.path()
                .ifPresent(path -> flow.addPath(report.source())
                        .addAllPath(path.links().stream().map(Link::to).toList())
                        .setRank(Rank.valueOf("RANK_" + status.rank()))
                        .setAsrBps(status.asrBps())
                        .setEsrBps(status.esrBps())
                        .setExpansionRatio(status.expansionRatio()));
        return flow.build();
    }
}
