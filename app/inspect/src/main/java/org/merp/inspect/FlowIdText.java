package org.merp.inspect;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.merp.core.flow.FlowKey;

/** A flow's key as a word that no shell and no URL takes apart: {@code 10.0.0.1:47831-10.0.0.15:7000}. */
final class FlowIdText {
    private static final String END = "(\\d{1,3})\\.(\\d{1,3})\\.(\\d{1,3})\\.(\\d{1,3}):(\\d{1,5})";
    private static final Pattern ID = Pattern.compile(END + "-" + END);

    private FlowIdText() {}

    static String of(FlowKey key) {
        return key.toString().replace('>', '-');
    }

    static Optional<FlowKey> parse(String id) {
        Matcher parts = ID.matcher(id);
        if (!parts.matches()) {
            return Optional.empty();
        }
        FlowKey key = new FlowKey(
                address(parts, 1),
                address(parts, 6),
                Integer.parseInt(parts.group(5)),
                Integer.parseInt(parts.group(10)));
        // An octet past 255 would otherwise name another flow.
        return Optional.of(key).filter(parsed -> of(parsed).equals(id));
    }

    private static int address(Matcher parts, int firstGroup) {
        int address = 0;
        for (int group = firstGroup; group < firstGroup + 4; group++) {
            address = address << 8 | Integer.parseInt(parts.group(group));
        }
        return address;
    }
}
