package org.merp.inspect.answer;

import java.util.ArrayList;
import java.util.List;

/** The answer to {@code paths}. */
public final class PathsAnswer extends ListPage {
    public String source;
    public String destination;
    public long sizeBytes;
    public List<PathRow> paths = new ArrayList<>();

    /** A path, with MEMR's two scores. */
    public static final class PathRow {
        public List<String> path;
        public Double expansionRatio;
        public Double tailRateBps;
    }
}
