/**
 * ONOS's services, and the threads and listeners that the app holds in it.
 *
 * <p>May use: dataplane, dataplane.openflow.
 */
package org.merp.onos.platform;
