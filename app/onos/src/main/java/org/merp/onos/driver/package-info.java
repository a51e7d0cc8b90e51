/**
 * The app's drivers and pipeconfs.
 *
 * <p>May use: dataplane, onos.platform, pipeconf.
 */
package org.merp.onos.driver;
