package org.merp.controller.device;

/**
 * A switch's port. One that has been removed is down.
 *
 * @param rateBps 0 if the switch does not say
 */
public record Port(int number, boolean up, long rateBps) {}
