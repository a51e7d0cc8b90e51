/**
 * Starts the Python package {@code merp_testbed} in namespaces of its own, and tells it what to build.
 *
 * <p>May use: core.*, linux.
 */
package org.merp.testbed.sandbox;
