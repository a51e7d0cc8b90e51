/**
 * The MERP header, and its bytes.
 *
 * <p>May use: core.*.
 */
package org.merp.transport.wire;
