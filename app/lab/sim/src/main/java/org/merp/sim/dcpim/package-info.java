/**
 * dcPIM: hosts are matched in pairs for each epoch, and short flows go at once.
 *
 * <p>May use: core.*, experiment.*, sim.engine, sim.segment.
 */
package org.merp.sim.dcpim;
