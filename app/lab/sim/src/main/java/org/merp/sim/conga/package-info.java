/**
 * CONGA, a routing.
 *
 * <p>May use: core.*, experiment.scenario, sim.engine.
 */
package org.merp.sim.conga;
