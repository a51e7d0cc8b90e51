/**
 * The boundary between the control loop and a protocol's adapter: what each may ask of the other.
 *
 * <p>May use: dataplane.*, inspect.answer.
 */
package org.merp.control.device;
