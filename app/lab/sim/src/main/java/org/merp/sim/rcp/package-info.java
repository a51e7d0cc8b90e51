/**
 * The scheme {@code rcp}, and what D3 shares with it.
 *
 * <p>May use: sim.engine, sim.paced.
 */
package org.merp.sim.rcp;
