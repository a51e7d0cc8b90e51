/**
 * The values that a controller writes into the P4 program's {@code port_profiles} and {@code queues}. They are
 * arguments of the {@code pipeconf} builders, so the package keeps the name that it was released under.
 *
 * <p>May use: core.*, transport.congestion, transport.wire.
 */
package org.merp.transport.pipeline;
