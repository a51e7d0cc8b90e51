/**
 * {@code merp testbed} and {@code merp demo}.
 *
 * <p>May use: cli, cli.experiment, cli.onos, cli.sim, dataplane, experiment.*, onosclient, testbed, text.
 */
package org.merp.cli.testbed;
