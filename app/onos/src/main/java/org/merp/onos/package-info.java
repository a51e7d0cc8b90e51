/**
 * The app's component, and the service that it offers on every node.
 *
 * <p>May use: control.packet, inspect, onos.cluster, onos.driver, onos.host,
 * onos.link, onos.platform, onos.rule, onos.settings.
 */
package org.merp.onos;
