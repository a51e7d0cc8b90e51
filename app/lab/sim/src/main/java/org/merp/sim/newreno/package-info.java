/**
 * The scheme {@code newreno}.
 *
 * <p>May use: sim.engine, sim.tcp, transport.congestion.
 */
package org.merp.sim.newreno;
