/**
 * Serves the page and the REST routes from ONOS's web server.
 *
 * <p>May use: inspect, inspect.web, onos.
 */
package org.merp.onos.rest;
