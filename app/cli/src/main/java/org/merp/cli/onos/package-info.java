/**
 * {@code merp onos}, and the login to ONOS.
 *
 * <p>May use: cli, experiment, linux, linuxswitch.kernel, onosclient, text.
 */
package org.merp.cli.onos;
