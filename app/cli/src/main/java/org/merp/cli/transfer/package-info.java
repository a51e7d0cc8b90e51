/**
 * {@code merp send}, {@code merp receive} and {@code merp proxy}.
 *
 * <p>May use: cli, experiment, proxy, text, transport, transport.file, transport.protocol, transport.stream,
 * transport.wire.
 */
package org.merp.cli.transfer;
