/**
 * The app's drivers and pipeconfs.
 *
 * <p>May use: dataplane, dataplane.p4, onos.platform, pipeconf.
 */
package org.merp.onos.driver;
