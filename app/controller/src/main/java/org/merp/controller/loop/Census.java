package org.merp.controller.loop;

/**
 * How much of the network is known and routed.
 *
 * @param switches those that are connected, and whose ports have been probed
 * @param links cables between switches, each counted once
 */
public record Census(int switches, int links, int hosts) {}
