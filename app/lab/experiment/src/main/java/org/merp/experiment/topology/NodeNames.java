package org.merp.experiment.topology;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.merp.core.network.Network;
import org.merp.experiment.InputException;
import org.merp.text.UserText;

/** Finds a network's nodes by what users call them, which is in any letter case. */
public final class NodeNames {
    private final Network network;
    private final Map<String, String> byLowerCase = new HashMap<>();

    public NodeNames(Network network) {
        this.network = network;
        Stream.concat(network.hosts().stream(), network.switches().stream())
                .forEach(name -> byLowerCase.put(name.toLowerCase(Locale.ROOT), name));
    }

    public Optional<String> node(String name) {
        return Optional.ofNullable(byLowerCase.get(name.toLowerCase(Locale.ROOT)));
    }

    /** Refuses a name that is no host's. */
    public String host(String name) {
        return network.isHost(name)
                ? name
                : node(name)
                        .filter(network::isHost)
                        .orElseThrow(() -> new InputException("unknown host " + UserText.quote(name) + "; " + hosts()));
    }

    /** A clause that says which hosts there are. */
    public String hosts() {
        List<String> hosts = network.hosts();
        return "the topology has " + hosts.get(0) + " to " + hosts.get(hosts.size() - 1);
    }
}
