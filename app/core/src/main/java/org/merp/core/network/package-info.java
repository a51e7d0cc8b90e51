/**
 * The graph of hosts, switches and links, and its shortest paths.
 *
 * <p>May use: nothing.
 */
package org.merp.core.network;
