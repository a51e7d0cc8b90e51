/**
 * {@code merp controller}, and the commands that look into a running controller or change its settings.
 *
 * <p>May use: api.v1, cli, cli.linuxswitch, cli.onos, control.device, control.loop, core.scheduler, dataplane.p4,
 * experiment, experiment.input, inspect, inspect.answer, inspect.text, onosclient, standalone.*, text,
 * transport.pipeline, transport.protocol.
 */
package org.merp.cli.controller;
