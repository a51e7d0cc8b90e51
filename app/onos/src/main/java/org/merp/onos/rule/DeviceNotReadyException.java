package org.merp.onos.rule;

/** ONOS cannot take a device's rules yet, as is usual just after it has connected. */
final class DeviceNotReadyException extends RuntimeException {
    private static final long serialVersionUID = 1;

    DeviceNotReadyException(String reason) {
        super(reason, null, false, false);
    }
}
