/**
 * What a controller has seen happen, as against what it has planned: flows' progress, links' use, and a bounded
 * history. Nothing here steers the scheduler. Start at {@code Observations}.
 *
 * <p>May use: core.*.
 */
package org.merp.inspect.observed;
