/**
 * The component's properties.
 *
 * <p>May use: core.*, dataplane, dataplane.p4, onos.driver, pipeconf, transport.pipeline, transport.wire.
 */
package org.merp.onos.settings;
