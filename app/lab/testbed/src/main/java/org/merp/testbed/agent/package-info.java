/**
 * The process inside the sandbox that plays every host and injects the faults.
 *
 * <p>May use: api.v1, core.rate, core.scheduler, experiment.result, experiment.workload, linux, testbed.sandbox,
 * testbed.traffic, text, transport.protocol, transport.wire.
 */
package org.merp.testbed.agent;
