/**
 * Reads the frames that reach a controller, and writes its probes and advice.
 *
 * <p>May use: core.flow, transport.wire.
 */
package org.merp.control.packet;
