/**
 * The REST routes, the metrics and the page, for any HTTP server.
 *
 * <p>May use: inspect, inspect.answer.
 */
package org.merp.inspect.web;
