/**
 * The scheme {@code pfabric}.
 *
 * <p>May use: experiment.scenario, experiment.workload, sim.engine, sim.segment.
 */
package org.merp.sim.pfabric;
