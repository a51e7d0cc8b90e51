/**
 * The references that have no packets: SRPT, fair sharing, VDG, and the most deadlines that can be met.
 *
 * <p>May use: core.*, experiment.*, sim.engine, text.
 */
package org.merp.sim.fluid;
