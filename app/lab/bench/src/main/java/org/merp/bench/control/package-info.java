/**
 * Measures VDG, the scheduler, and the writes that a flow costs.
 *
 * <p>May use: bench.measure, core.*, dataplane, dataplane.entry, experiment.*, sim.engine, sim.merp, text.
 */
package org.merp.bench.control;
