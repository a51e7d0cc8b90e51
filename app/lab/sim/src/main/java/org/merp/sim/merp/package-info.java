/**
 * The scheme {@code merp}: the production hosts and controller, around the model of the switch.
 *
 * <p>May use: control.loop, core.*, dataplane.model, experiment.scenario, sim.engine, transport.*.
 */
package org.merp.sim.merp;
