package org.merp.inspect.answer;

import java.util.ArrayList;
import java.util.List;

/** The answer to {@code check}. */
public final class CheckAnswer {
    public List<Problem> problems = new ArrayList<>();

    /** The names of the switches' ports, which {@code merp check} looks for among its own machine's interfaces. */
    public List<String> interfaces = new ArrayList<>();
}
