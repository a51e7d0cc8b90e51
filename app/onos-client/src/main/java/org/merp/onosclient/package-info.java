/**
 * Installs the app in ONOS and queries it, over ONOS's REST API.
 *
 * <p>May use: experiment, text.
 */
package org.merp.onosclient;
