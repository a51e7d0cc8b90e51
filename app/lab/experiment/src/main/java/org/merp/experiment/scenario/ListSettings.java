package org.merp.experiment.scenario;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import org.merp.experiment.InputException;
import org.merp.experiment.input.InputLimits;
import org.merp.text.UserText;

/** Settings that hold several values, with commas between them. */
final class ListSettings {
    private static final Pattern SEEDS = Pattern.compile("(\\d{1,18})(?:-(\\d{1,18}))?");
    private static final Pattern HOSTS = Pattern.compile("h(\\d{1,18})(?:-h?(\\d{1,18}))?");

    private ListSettings() {}

    static List<String> split(String text) {
        List<String> items =
                Arrays.stream(text.split(",", -1)).map(String::strip).toList();
        if (items.contains("")) {
            throw new InputException(UserText.quote(text) + " has an empty item");
        }
        return items;
    }

    static String join(List<?> items) {
        return items.stream().map(Object::toString).collect(Collectors.joining(","));
    }

    /** Reads {@code 1,2,3} or {@code 1-5}. */
    static List<Long> seeds(String text) {
        return ranges(text, SEEDS, InputLimits.SEEDS, "seeds", "7, 1,2,3 or 1-5");
    }

    /** Reads {@code h1,h2}, {@code h1-h4} or a topology file's own names. */
    static List<String> hosts(String text) {
        List<String> hosts = new ArrayList<>();
        for (String item : split(text)) {
            String lower = item.toLowerCase(Locale.ROOT);
            if (HOSTS.matcher(lower).matches() || !Character.isLetter(item.charAt(0))) {
                ranges(lower, HOSTS, InputLimits.HOSTS, "hosts", "h1,h2 or h1-h4")
                        .forEach(number -> hosts.add("h" + number));
            } else {
                hosts.add(item);
            }
            InputLimits.check(hosts.size(), InputLimits.HOSTS, "hosts");
        }
        return hosts;
    }

    private static List<Long> ranges(String text, Pattern form, int limit, String things, String example) {
        List<Long> numbers = new ArrayList<>();
        for (String item : split(text)) {
            Matcher range = form.matcher(item);
            if (!range.matches()) {
                throw new InputException(UserText.quote(item) + " does not name " + things + ", as in " + example);
            }
            long first = Long.parseLong(range.group(1));
            long last = range.group(2) == null ? first : Long.parseLong(range.group(2));
            if (last < first) {
                throw new InputException("the range " + UserText.quote(item) + " runs backwards");
            }
            InputLimits.check(numbers.size() + (double) (last - first + 1), limit, things);
            LongStream.rangeClosed(first, last).forEach(numbers::add);
        }
        return numbers;
    }
}
