package org.merp.onosclient;

import java.nio.charset.StandardCharsets;
import java.util.Base64;

/** A user of ONOS's REST API. Its text form leaves the password out. */
public record OnosLogin(String user, String password) {
    /** The value of an {@code Authorization} header. */
    String authorization() {
        return "Basic " + Base64.getEncoder().encodeToString((user + ":" + password).getBytes(StandardCharsets.UTF_8));
    }

    @Override
    public String toString() {
        return user;
    }
}
