package org.merp.dataplane.entry;

/** An entry and the switch that it belongs on. */
public final class PlacedEntry {
    private final String switchName;
    private final FlowEntry entry;

    public PlacedEntry(String switchName, FlowEntry entry) {
        this.switchName = switchName;
        this.entry = entry;
    }

    public String switchName() {
        return switchName;
    }

    public FlowEntry entry() {
        return entry;
    }

    /** Whether writing this one replaces the other. */
    public boolean replaces(PlacedEntry other) {
        return switchName.equals(other.switchName) && entry.key().equals(other.entry.key());
    }
}
