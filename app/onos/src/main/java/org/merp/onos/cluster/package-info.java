/**
 * Runs this node's shard, and takes packets, letters and queries between the nodes.
 *
 * <p>May use: control.device, control.loop, core.network, dataplane, inspect, inspect.answer, onos.check,
 * onos.link, onos.platform, onos.rule, onos.settings.
 */
package org.merp.onos.cluster;
