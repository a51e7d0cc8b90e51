/**
 * Answers as tables for a terminal.
 *
 * <p>May use: inspect, inspect.answer.
 */
package org.merp.inspect.text;
