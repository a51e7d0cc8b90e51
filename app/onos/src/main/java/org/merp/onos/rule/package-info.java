/**
 * Turns the control loop's entries into ONOS's rules, groups and meters, and keeps them in the devices.
 *
 * <p>May use: control.device, dataplane.*, onos.link, onos.platform, pipeconf.
 */
package org.merp.onos.rule;
