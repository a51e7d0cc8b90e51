/**
 * The embedded controller's HTTP server.
 *
 * <p>May use: inspect, inspect.web, standalone.api.
 */
package org.merp.standalone.web;
