/**
 * Carries a trace's flows between emulated hosts, over MERP or TCP, and checks their bytes.
 *
 * <p>May use: proxy, transport, transport.protocol.
 */
package org.merp.testbed.traffic;
