/**
 * The experiments of {@code merp reproduce}, each with its paper's claims and this project's targets.
 *
 * <p>May use: experiment.*, sim.fluid, sim.runner, text.
 */
package org.merp.reproduce;
