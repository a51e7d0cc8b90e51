/**
 * The windows that follow congestion marks, DCTCP's and MCP's, and the queue at which a port marks.
 *
 * <p>May use: nothing.
 */
package org.merp.transport.congestion;
