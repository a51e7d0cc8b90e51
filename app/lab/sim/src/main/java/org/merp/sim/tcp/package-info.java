/**
 * The TCP connection under NewReno, DCTCP, D2TCP and MCP, which differ in their windows.
 *
 * <p>May use: core.network, experiment.scenario, experiment.workload, sim.engine, sim.segment, transport.congestion.
 */
package org.merp.sim.tcp;
