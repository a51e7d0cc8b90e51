/**
 * Networks: the named shapes, and those that files describe.
 *
 * <p>May use: core.network, experiment, experiment.input, text.
 */
package org.merp.experiment.topology;
