package org.merp.testbed;

import java.util.OptionalLong;

/**
 * What a testbed needs to know besides its scenario.
 *
 * @param merpMain the class of the {@code merp} command, which runs the controller
 * @param stopControllerNanos when to kill the controller, counted from the start of the trace
 */
public record Setup(Class<?> merpMain, SwitchKind switchKind, OptionalLong stopControllerNanos) {}
