/**
 * The {@code merp} command's entry point. Each subpackage has one family of its subcommands.
 *
 * <p>May use: cli.bench, cli.controller, cli.experiment, cli.linuxswitch, cli.onos, cli.sim, cli.testbed, cli.transfer,
 * experiment, text, transport, transport.wire.
 */
package org.merp.cli;
