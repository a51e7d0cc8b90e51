/**
 * Fits a scenario to this machine, runs it on an emulated network, and gathers the results. Start at {@code Testbed}.
 *
 * <p>May use: core.*, dataplane, experiment.*, linuxswitch.kernel, onosclient, testbed.agent, testbed.onos,
 * testbed.sandbox, testbed.traffic, text, transport.protocol, transport.wire.
 */
package org.merp.testbed;
