/**
 * The embedded controller's gRPC API, and who may use it.
 *
 * <p>May use: api.v1, control.loop, core.*, inspect.
 */
package org.merp.standalone.api;
