package org.merp.inspect.answer;

import java.util.ArrayList;
import java.util.List;

/** The answer to {@code check}. */
public final class CheckAnswer {
    public List<Problem> problems = new ArrayList<>();
}
