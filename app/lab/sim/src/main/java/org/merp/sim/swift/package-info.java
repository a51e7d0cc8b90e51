/**
 * Swift: windows that follow the delay.
 *
 * <p>May use: core.*, experiment.*, sim.engine, sim.segment.
 */
package org.merp.sim.swift;
