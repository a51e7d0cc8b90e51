/**
 * The system calls that Java lacks: namespaces, interfaces, packet sockets and signals.
 *
 * <p>May use: nothing.
 */
package org.merp.linux;
