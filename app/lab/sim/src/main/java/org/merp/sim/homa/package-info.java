/**
 * Homa: receivers grant to the messages with the least left, over eight priority queues.
 *
 * <p>May use: core.*, experiment.*, sim.engine, sim.segment.
 */
package org.merp.sim.homa;
