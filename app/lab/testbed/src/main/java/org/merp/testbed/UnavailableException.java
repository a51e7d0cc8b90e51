package org.merp.testbed;

import java.io.IOException;
import java.util.List;

/** This machine or this user cannot run the testbed. Nothing has been started or written. */
public final class UnavailableException extends IOException {
    private static final long serialVersionUID = 1;

    UnavailableException(List<String> missing) {
        super("the testbed needs " + String.join("; ", missing));
    }
}
