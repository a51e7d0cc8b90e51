/**
 * What the baselines share: segments, time-outs, and a host that sends when its link is free.
 *
 * <p>May use: core.network, experiment.*, sim.engine.
 */
package org.merp.sim.segment;
