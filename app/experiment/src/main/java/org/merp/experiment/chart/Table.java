package org.merp.experiment.chart;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.merp.experiment.text.UserText;

/** Rows of text under headings. The first column is set left and the others, which hold figures, right. */
public record Table(List<String> headings, List<List<String>> rows) {
    /** For a terminal. */
    public String text() {
        List<List<String>> lines = new ArrayList<>(List.of(headings));
        lines.addAll(rows);
        int[] widths = new int[headings.size()];
        for (List<String> line : lines) {
            Arrays.setAll(widths, i -> Math.max(widths[i], line.get(i).length()));
        }
        StringBuilder text = new StringBuilder();
        for (List<String> line : lines) {
            for (int i = 0; i < widths.length; i++) {
                String cell = UserText.printable(line.get(i));
                String padding = " ".repeat(Math.max(0, widths[i] - cell.length()));
                text.append(i == 0 ? cell + padding : "  " + padding + cell);
            }
            text.append('\n');
        }
        return text.toString();
    }
}
