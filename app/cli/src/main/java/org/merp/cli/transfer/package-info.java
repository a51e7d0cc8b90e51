/**
 * {@code merp send} and {@code merp receive}.
 *
 * <p>May use: cli, experiment, text, transport, transport.protocol.
 */
package org.merp.cli.transfer;
