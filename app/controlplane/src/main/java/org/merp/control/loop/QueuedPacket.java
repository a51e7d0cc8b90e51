package org.merp.control.loop;

import org.merp.control.device.Switch;
import org.merp.control.packet.ParsedFrame;

/** A packet that waits for the control loop, with where it came from. */
final class QueuedPacket {
    final Switch source;
    final int port;
    final byte[] frame;
    final boolean forwarded;
    final ParsedFrame packet;
    final long atNanos;

    QueuedPacket(Switch source, int port, byte[] frame, boolean forwarded, ParsedFrame packet, long atNanos) {
        this.source = source;
        this.port = port;
        this.frame = frame;
        this.forwarded = forwarded;
        this.packet = packet;
        this.atNanos = atNanos;
    }
}
