/**
 * {@code merp switch}.
 *
 * <p>May use: cli, cli.testbed, experiment, experiment.input, linux, linuxswitch.kernel, linuxswitch.server, pipeconf,
 * testbed, text.
 */
package org.merp.cli.linuxswitch;
