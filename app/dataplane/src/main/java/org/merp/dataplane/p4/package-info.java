/**
 * Turns entries and settings into the P4 program's rows, and back.
 *
 * <p>May use: core.*, dataplane, dataplane.entry, pipeconf, transport.congestion, transport.pipeline, transport.wire.
 */
package org.merp.dataplane.p4;
