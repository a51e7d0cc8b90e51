/**
 * The {@code merp:} commands of ONOS's shell.
 *
 * <p>May use: inspect.*, onos.
 */
package org.merp.onos.cli;
