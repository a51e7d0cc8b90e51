/**
 * The scheme {@code d2tcp}.
 *
 * <p>May use: sim.dctcp, sim.engine, transport.congestion.
 */
package org.merp.sim.d2tcp;
