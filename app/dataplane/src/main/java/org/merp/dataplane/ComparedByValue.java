package org.merp.dataplane;

import java.util.List;

/** Stands in for a record in the modules that ONOS runs, which are built for Java 11. */
public abstract class ComparedByValue {
    /** All that tells two objects of the class apart. */
    protected abstract List<Object> values();

    @Override
    public final boolean equals(Object other) {
        return getClass().isInstance(other) && values().equals(((ComparedByValue) other).values());
    }

    @Override
    public final int hashCode() {
        return values().hashCode();
    }

    @Override
    public String toString() {
        return values().toString();
    }
}
