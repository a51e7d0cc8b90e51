/**
 * The P4 program's fast path in Java, for the simulator. Tests compare the two packet by packet.
 *
 * <p>May use: core.*, transport.pipeline, transport.wire.
 */
package org.merp.dataplane.model;
