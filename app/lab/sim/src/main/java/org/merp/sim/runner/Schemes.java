package org.merp.sim.runner;

import java.util.List;
import java.util.Locale;
import org.merp.experiment.InputException;
import org.merp.experiment.scenario.Routing;
import org.merp.experiment.scenario.Scenario;
import org.merp.sim.d2tcp.D2tcp;
import org.merp.sim.d3.D3;
import org.merp.sim.dcpim.Dcpim;
import org.merp.sim.dctcp.Dctcp;
import org.merp.sim.fluid.SharingPolicy;
import org.merp.sim.homa.Homa;
import org.merp.sim.mcp.Mcp;
import org.merp.sim.merp.MerpProtocol;
import org.merp.sim.newreno.NewReno;
import org.merp.sim.paper.PaperMerp;
import org.merp.sim.pdq.Pdq;
import org.merp.sim.peq.Peq;
import org.merp.sim.pfabric.Pfabric;
import org.merp.sim.rcp.Rcp;
import org.merp.sim.swift.Swift;
import org.merp.text.UserText;

/** Every scheme that the simulator runs. A new one is a package and a line here. */
public final class Schemes {
    private static final List<Scheme> ALL = List.of(
            Scheme.withFlowTables("merp", MerpProtocol::new),
            Scheme.withFlowTables("merp-paper", PaperMerp::new),
            Scheme.packets("pfabric", Pfabric::new),
            Scheme.packets("homa", Homa::new, Routing.SPRAY),
            Scheme.packets("dcpim", Dcpim::new, Routing.SPRAY),
            Scheme.packets("swift", Swift::new),
            Scheme.packets("newreno", NewReno::new),
            Scheme.packets("dctcp", Dctcp::new),
            Scheme.packets("d2tcp", D2tcp::new),
            Scheme.packets("mcp", Mcp::new),
            Scheme.packets("rcp", Rcp::protocol),
            Scheme.packets("d3", D3::protocol),
            Scheme.packets("d3-stateful", D3::stateful),
            Scheme.packets("pdq", Pdq::protocol),
            Scheme.packets("peq", Peq::protocol),
            Scheme.fluid("srpt", SharingPolicy.SRPT),
            Scheme.fluid("ps", SharingPolicy.PS),
            Scheme.fluid("vdg", SharingPolicy.VDG),
            Scheme.optimal("optimal"));

    private Schemes() {}

    public static List<String> names() {
        return ALL.stream().map(Scheme::name).toList();
    }

    /** @throws InputException if there is no such scheme, or it cannot use the scenario's routing */
    static Scheme find(String name, Scenario scenario) {
        Scheme scheme = ALL.stream()
                .filter(known -> known.name().equals(name))
                .findFirst()
                .orElseThrow(() -> new InputException(
                        name.equals("tcp")
                                ? "tcp is the kernel's, and runs only on the testbed; the simulator has newreno"
                                : "there is no scheme " + UserText.quote(name) + "; "
                                        + UserText.suggest(name, names())));
        Routing routing = scenario.routing().orElse(Routing.ECMP);
        if (!scheme.routings().contains(routing)) {
            throw new InputException(
                    routing == Routing.MEMR
                            ? "memr routes by MERP's flow tables, and " + name + " has none; with no routing given,"
                                    + " MERP uses memr and the other schemes ecmp or spray"
                            : routing.name().toLowerCase(Locale.ROOT) + " balances packets, and " + name
                                    + " is a fluid reference with none; use ecmp");
        }
        return scheme;
    }
}
