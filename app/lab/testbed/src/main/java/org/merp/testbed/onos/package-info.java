/**
 * Puts a sandbox's switches under a running ONOS, and takes them away again.
 *
 * <p>May use: onosclient, testbed.agent, testbed.sandbox, text.
 */
package org.merp.testbed.onos;
