/**
 * The D3 schemes, with and without state for each flow.
 *
 * <p>May use: sim.engine, sim.paced, sim.rcp.
 */
package org.merp.sim.d3;
