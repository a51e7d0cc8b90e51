/**
 * The scheme {@code peq}.
 *
 * <p>May use: core.deadline, sim.engine, sim.paced, sim.pdq.
 */
package org.merp.sim.peq;
