/**
 * The clock, links, queues and packets that every packet-level scheme runs on. A scheme implements {@code Protocol}.
 *
 * <p>May use: core.*, experiment.*.
 */
package org.merp.sim.engine;
