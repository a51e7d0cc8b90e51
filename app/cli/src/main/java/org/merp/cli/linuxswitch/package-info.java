/**
 * {@code merp switch}, {@code merp queues}, and the check of this machine's interfaces.
 *
 * <p>May use: cli, cli.testbed, experiment, experiment.input, inspect.answer, linux, linuxswitch.kernel,
 * linuxswitch.server, pipeconf, testbed, text.
 */
package org.merp.cli.linuxswitch;
