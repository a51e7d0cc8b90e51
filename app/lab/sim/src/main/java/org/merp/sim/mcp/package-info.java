/**
 * The scheme {@code mcp}.
 *
 * <p>May use: experiment.scenario, experiment.workload, sim.dctcp, sim.engine, transport.congestion.
 */
package org.merp.sim.mcp;
