/**
 * The compiled P4 program, and a builder for each kind of P4Runtime entry that it takes.
 *
 * <p>May use: core.flow, transport.pipeline, transport.wire.
 */
package org.merp.pipeconf;
