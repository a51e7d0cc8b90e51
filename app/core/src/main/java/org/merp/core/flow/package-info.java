/**
 * A flow's identity and reports, its expansion ratio, and its urgency, rank and queue.
 *
 * <p>May use: core.network.
 */
package org.merp.core.flow;
