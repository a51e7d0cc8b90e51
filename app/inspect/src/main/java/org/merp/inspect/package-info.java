/**
 * Answers queries about a running scheduler. It copies on the scheduler's thread, and does the rest on another.
 *
 * <p>May use: core.*, inspect.answer, inspect.observed.
 */
package org.merp.inspect;
