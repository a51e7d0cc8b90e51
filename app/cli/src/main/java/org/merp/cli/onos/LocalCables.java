package org.merp.cli.onos;

import java.io.IOException;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import org.merp.experiment.InputException;
import org.merp.linuxswitch.kernel.CableEnd;
import org.merp.linuxswitch.kernel.InterfaceSetup;
import org.merp.onosclient.KnownSwitch;

/** The virtual cables of this machine that are plugged into some of ONOS's switches, as Mininet's are. */
final class LocalCables {
    private final OptionalLong givenBps;
    private final Map<List<CableEnd>, Long> rateBpsByCable = new LinkedHashMap<>();
    private final Map<String, Long> rateBpsByName = new HashMap<>();

    /** Changes nothing yet, and refuses a cable that has no rate or has someone else's queues. */
    LocalCables(List<KnownSwitch> switches, OptionalLong givenBps) throws IOException {
        this.givenBps = givenBps;
        for (KnownSwitch known : switches) {
            for (KnownSwitch.Port port : known.ports()) {
                if (!rateBpsByName.containsKey(port.name()) && isHere(port)) {
                    add(InterfaceSetup.readCable(port.name()));
                }
            }
        }
    }

    /** Returns how many there are. */
    int setUp() throws IOException {
        for (Map.Entry<List<CableEnd>, Long> cable : rateBpsByCable.entrySet()) {
            InterfaceSetup.setUp(
                    cable.getKey(), cable.getValue(), cable.getKey().get(0).otherShare());
        }
        return rateBpsByCable.size();
    }

    /** Empty if only its switch knows. */
    OptionalLong rateBps(KnownSwitch.Port port) {
        return givenBps.isEmpty() && isHere(port) && rateBpsByName.containsKey(port.name())
                ? OptionalLong.of(rateBpsByName.get(port.name()))
                : givenBps;
    }

    private void add(List<CableEnd> ends) throws IOException {
        if (ends.size() < 2) {
            return;
        }
        InterfaceSetup.requireReplaceable(ends);
        long rateBps = (givenBps.isPresent() ? givenBps : InterfaceSetup.slowest(ends))
                .orElseThrow(() -> new InputException(
                        ends.get(0).device().name() + " is a virtual cable with no rate of its own; give --rate"));
        rateBpsByCable.put(ends, rateBps);
        ends.stream()
                .filter(end -> end.namespace().file().isEmpty())
                .forEach(end -> rateBpsByName.put(end.device().name(), rateBps));
    }

    /** A far switch may well call its port eth0. Without an address to compare, only Mininet's names are believed. */
    private static boolean isHere(KnownSwitch.Port port) {
        return System.getProperty("os.name").equals("Linux")
                && InterfaceSetup.mac(port.name())
                        .filter(mac -> port.mac().isEmpty()
                                ? port.name().matches(".+-eth\\d+")
                                : port.mac().equals(mac))
                        .isPresent();
    }
}
