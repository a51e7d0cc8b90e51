/**
 * The exception for input that cannot be used. The lab's packages are below this one, in a module of their own.
 *
 * <p>May use: nothing.
 */
package org.merp.experiment;
