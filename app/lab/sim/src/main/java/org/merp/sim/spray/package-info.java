/**
 * Packet spraying, a routing.
 *
 * <p>May use: core.*, experiment.workload, sim.engine.
 */
package org.merp.sim.spray;
