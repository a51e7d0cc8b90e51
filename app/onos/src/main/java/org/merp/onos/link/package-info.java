/**
 * Finds the links between the app's switches, and notices when they fail.
 *
 * <p>May use: control.loop, control.packet, dataplane, onos.platform, pipeconf.
 */
package org.merp.onos.link;
