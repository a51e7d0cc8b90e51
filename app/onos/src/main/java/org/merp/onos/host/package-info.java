/**
 * Tells ONOS the addresses of hosts that its own provider misses.
 *
 * <p>May use: control.packet, onos.platform.
 */
package org.merp.onos.host;
