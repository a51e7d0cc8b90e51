/**
 * The embedded controller's adapter for P4Runtime switches.
 *
 * <p>May use: control.device, dataplane.entry, dataplane.p4, inspect.answer, pipeconf, transport.pipeline.
 */
package org.merp.standalone.p4runtime;
