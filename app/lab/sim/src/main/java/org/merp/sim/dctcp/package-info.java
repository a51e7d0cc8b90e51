/**
 * The scheme {@code dctcp}.
 *
 * <p>May use: sim.engine, sim.tcp, transport.congestion.
 */
package org.merp.sim.dctcp;
