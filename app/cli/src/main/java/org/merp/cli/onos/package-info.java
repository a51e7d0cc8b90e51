/**
 * {@code merp onos}, and the login to ONOS.
 *
 * <p>May use: experiment, onosclient, text.
 */
package org.merp.cli.onos;
