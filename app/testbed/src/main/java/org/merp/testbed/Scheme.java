package org.merp.testbed;

import java.util.Locale;

/** What the testbed can run. */
enum Scheme {
    MERP,
    TCP;

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
