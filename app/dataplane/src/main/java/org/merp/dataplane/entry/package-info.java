/**
 * What a switch holds, in terms that fit every kind, and which switches get a part of a flow's rule.
 *
 * <p>May use: core.*.
 */
package org.merp.dataplane.entry;
