/**
 * Elects the node that runs the control loop, and takes packets and queries to it.
 *
 * <p>May use: control.device, control.loop, dataplane, inspect, inspect.answer, onos.check,
 * onos.link, onos.platform, onos.rule, onos.settings.
 */
package org.merp.onos.cluster;
