/**
 * The scheme {@code merp-paper}: the protocol as it was printed.
 *
 * <p>May use: core.*, experiment.scenario, sim.engine, sim.segment, transport.wire.
 */
package org.merp.sim.paper;
