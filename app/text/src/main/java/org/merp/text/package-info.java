/**
 * Reads and writes quantities, quotes users' text safely, and shows progress.
 *
 * <p>May use: experiment.
 */
package org.merp.text;
