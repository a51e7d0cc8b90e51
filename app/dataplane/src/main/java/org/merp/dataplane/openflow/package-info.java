/**
 * The flow tables and meters of an OpenFlow switch, in no library's terms. Each controller encodes them.
 *
 * <p>May use: core.flow, dataplane.entry.
 */
package org.merp.dataplane.openflow;
