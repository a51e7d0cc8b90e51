/**
 * Reads flows from files, and stores them safely in a folder. Trees, resumption and keys go over streams.
 *
 * <p>May use: transport.
 */
package org.merp.transport.file;
