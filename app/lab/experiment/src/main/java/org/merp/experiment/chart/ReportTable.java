package org.merp.experiment.chart;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.merp.text.UserText;

/** Rows of text under headings. The first column and any column of sentences are set left, and figures right. */
public record ReportTable(List<String> headings, List<List<String>> rows) {
    private static final int LONGEST_FIGURE = 26;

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
                text.append(i == 0 ? "" : "  ").append(i == 0 || isProse(i) ? cell + padding : padding + cell);
            }
            text.append('\n');
        }
        return text.toString();
    }

    String html() {
        StringBuilder html = new StringBuilder(
                "<div class=\"table" + (headings.size() > 5 ? " wide" : "") + "\"><table><thead><tr>");
        for (int i = 0; i < headings.size(); i++) {
            html.append(cell("th", "", i, headings.get(i)));
        }
        html.append("</tr></thead><tbody>\n");
        for (List<String> row : rows) {
            html.append("<tr>");
            for (int i = 0; i < row.size(); i++) {
                html.append(cell(
                        i == 0 ? "th" : "td",
                        " data-heading=\"" + Markup.escape(headings.get(i)) + "\"",
                        i,
                        row.get(i)));
            }
            html.append("</tr>\n");
        }
        return html.append("</tbody></table></div>\n").toString();
    }

    private String cell(String tag, String attributes, int column, String text) {
        return "<" + tag + attributes + (isProse(column) ? " class=\"prose\">" : ">") + Markup.escape(text) + "</" + tag
                + ">";
    }

    private boolean isProse(int column) {
        return rows.stream().anyMatch(row -> row.get(column).length() > LONGEST_FIGURE);
    }
}
