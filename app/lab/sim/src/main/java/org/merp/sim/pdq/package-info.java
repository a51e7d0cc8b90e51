/**
 * The scheme {@code pdq}.
 *
 * <p>May use: core.deadline, experiment.workload, sim.engine, sim.paced.
 */
package org.merp.sim.pdq;
