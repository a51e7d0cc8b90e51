package org.merp.inspect.answer;

import java.util.ArrayList;
import java.util.List;

/** The answer to {@code flows}. */
public final class FlowsAnswer extends ListPage {
    public List<FlowRow> flows = new ArrayList<>();
}
