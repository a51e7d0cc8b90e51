package org.merp.inspect.text;

import java.util.ArrayList;
import java.util.List;

/** Cells in aligned columns. Each is made printable, since names come from the network. */
final class ColumnLayout {
    private final String alignments;
    private final int[] widths;
    private final List<String[]> rows = new ArrayList<>();

    /** Takes a letter for each column: {@code l} to set it left, {@code r} to set it right. */
    ColumnLayout(String alignments) {
        this.alignments = alignments;
        widths = new int[alignments.length()];
    }

    ColumnLayout row(String... cells) {
        String[] row = new String[widths.length];
        for (int column = 0; column < row.length; column++) {
            row[column] = TextTables.printable(cells[column]);
            widths[column] = Math.max(widths[column], width(row[column]));
        }
        rows.add(row);
        return this;
    }

    @Override
    public String toString() {
        StringBuilder text = new StringBuilder();
        for (String[] row : rows) {
            StringBuilder line = new StringBuilder();
            for (int column = 0; column < row.length; column++) {
                String padding = " ".repeat(widths[column] - width(row[column]));
                line.append(alignments.charAt(column) == 'l' ? row[column] + padding : padding + row[column]);
                line.append("  ");
            }
            text.append(line.toString().stripTrailing()).append('\n');
        }
        return text.toString();
    }

    private static int width(String cell) {
        return cell.codePointCount(0, cell.length());
    }
}
