/**
 * Serves P4Runtime for the kernel's switches. It keeps no copy of their tables: every read and write goes to a map.
 *
 * <p>May use: linuxswitch.kernel, pipeconf.
 */
package org.merp.linuxswitch.server;
