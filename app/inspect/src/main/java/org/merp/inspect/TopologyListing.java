package org.merp.inspect;

import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.merp.core.network.Link;
import org.merp.core.network.Network;
import org.merp.inspect.answer.TopologyAnswer;
import org.merp.inspect.observed.FailedLink;

/** The answer to {@code topology}: the switches and then the hosts, each with the links that leave it. */
final class TopologyListing {
    private static final int DEFAULT_LIMIT = 500;
    private static final int MOST_LIMIT = 2000;

    private TopologyListing() {}

    static Supplier<TopologyAnswer> capture(Query query, InspectedState subject) {
        query.allow("offset", "limit");
        Network network = subject.scheduler.network();
        Paging paging = new Paging(query, DEFAULT_LIMIT, MOST_LIMIT);
        Set<String> gone = subject.observed.fabric.goneSwitches(subject.nowNanos);
        List<FailedLink> failed = subject.observed.fabric.failedLinks(subject.nowNanos);
        Function<String, String> schedulers = subject.schedulers();
        return () -> {
            List<String> nodes = Stream.concat(network.switches().stream(), network.hosts().stream())
                    .filter(node -> !gone.contains(node) && !isBehind(gone, node, network))
                    .collect(Collectors.toList());
            TopologyAnswer answer = new TopologyAnswer();
            for (String node : paging.cut(nodes, answer)) {
                TopologyAnswer.NodeRow row = new TopologyAnswer.NodeRow();
                row.node = node;
                row.name = subject.displayNames.apply(node);
                row.scheduler = schedulers.apply(node);
                row.host = network.isHost(node);
                for (Link link : network.linksFrom(node)) {
                    TopologyAnswer.LinkOut out = new TopologyAnswer.LinkOut();
                    out.fromPort = link.fromPort();
                    out.toNode = link.to();
                    out.toPort = link.toPort();
                    out.rateBps = link.rateBps();
                    row.links.add(out);
                }
                answer.nodes.add(row);
            }
            for (FailedLink cable : failed) {
                TopologyAnswer.DownLink row =
                        SchedulerSnapshot.describe(cable.link, subject.displayNames, new TopologyAnswer.DownLink());
                row.fromHost = cable.fromHost;
                row.agoNanos = Math.max(0, subject.nowNanos - cable.sinceNanos);
                answer.failedLinks.add(row);
            }
            return answer;
        };
    }

    private static boolean isBehind(Set<String> switches, String node, Network network) {
        return network.isHost(node) && network.linksFrom(node).stream().anyMatch(link -> switches.contains(link.to()));
    }
}
