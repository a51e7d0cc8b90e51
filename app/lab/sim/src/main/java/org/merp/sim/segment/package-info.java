/**
 * Segments and retransmission time-outs, for the baselines.
 *
 * <p>May use: experiment.workload.
 */
package org.merp.sim.segment;
