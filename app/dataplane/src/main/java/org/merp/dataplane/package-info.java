/**
 * The kinds of switch.
 *
 * <p>May use: pipeconf.
 */
package org.merp.dataplane;
