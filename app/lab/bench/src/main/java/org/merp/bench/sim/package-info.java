/**
 * Measures the simulator, alone and beside ns-2 and htsim.
 *
 * <p>May use: bench.measure, core.network, experiment.*, sim.*, text.
 */
package org.merp.bench.sim;
