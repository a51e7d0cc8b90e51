/**
 * The system calls that Java lacks: namespaces, packet sockets and signals.
 *
 * <p>May use: nothing.
 */
package org.merp.testbed.linux;
