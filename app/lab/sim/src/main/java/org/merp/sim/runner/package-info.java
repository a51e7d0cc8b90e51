/**
 * Lists the schemes, and runs a batch of simulations on all processors.
 *
 * <p>May use: experiment.*, sim.conga, sim.d2tcp, sim.d3, sim.dcpim, sim.dctcp, sim.engine, sim.fluid, sim.homa,
 * sim.mcp, sim.merp, sim.newreno, sim.paper, sim.pdq, sim.peq, sim.pfabric, sim.rcp, sim.spray, sim.swift, text.
 */
package org.merp.sim.runner;
