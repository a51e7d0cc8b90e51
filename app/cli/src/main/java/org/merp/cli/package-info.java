/**
 * The {@code merp} command's entry point. Each subpackage has one family of its subcommands.
 *
 * <p>May use: cli.bench, cli.controller, cli.experiment, cli.onos, cli.sim, cli.testbed, cli.transfer, experiment,
 * transport.
 */
package org.merp.cli;
