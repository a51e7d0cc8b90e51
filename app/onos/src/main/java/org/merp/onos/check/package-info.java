/**
 * Finds what, in ONOS's devices, configuration and rules, stops scheduling.
 *
 * <p>May use: dataplane, inspect.answer, onos.platform.
 */
package org.merp.onos.check;
