package org.merp.control.device;

import java.util.List;
import org.merp.dataplane.ComparedByValue;

/** A switch's port. One that has been removed is down. Its rate is 0 if the switch does not say. */
public final class SwitchPort extends ComparedByValue {
    private final int number;
    private final boolean up;
    private final long rateBps;

    public SwitchPort(int number, boolean up, long rateBps) {
        this.number = number;
        this.up = up;
        this.rateBps = rateBps;
    }

    public int number() {
        return number;
    }

    public boolean up() {
        return up;
    }

    public long rateBps() {
        return rateBps;
    }

    @Override
    protected List<Object> values() {
        return List.of(number, up, rateBps);
    }
}
