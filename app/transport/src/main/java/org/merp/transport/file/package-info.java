/**
 * Reads flows from files, and stores them safely in a folder.
 *
 * <p>May use: transport.
 */
package org.merp.transport.file;
