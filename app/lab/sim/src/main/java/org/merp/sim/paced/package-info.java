/**
 * The sender and receiver of the schemes in which links tell senders their rates: PDQ, PEQ, D3 and RCP.
 *
 * <p>May use: core.*, experiment.scenario, experiment.workload, sim.engine, sim.segment.
 */
package org.merp.sim.paced;
