/**
 * Turns reports into rule changes, under a policy. It does no I/O and reads no clock. Start at {@code Scheduler}.
 *
 * <p>May use: core.deadline, core.flow, core.network, core.rate, core.route.
 */
package org.merp.core.scheduler;
