package org.merp.experiment.chart;

import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/** Makes names for files out of any text, each once. */
public final class Slugs {
    private static final int LONGEST = 100;

    private final Set<String> taken;

    public Slugs(String... reserved) {
        taken = new HashSet<>(List.of(reserved));
    }

    /** Whether a name could be one of these, and so stays within its folder. */
    public static boolean isOne(String name) {
        return name.matches("[a-z0-9][a-z0-9.-]*");
    }

    public String of(String text) {
        String slug = text.toLowerCase(Locale.ROOT)
                .replaceAll("(?<!\\d)\\.|\\.(?!\\d)", "-")
                .replaceAll("[^a-z0-9.]+", "-")
                .replaceAll("^-|-$", "");
        slug = slug.isEmpty() ? "unnamed" : slug.substring(0, Math.min(LONGEST, slug.length()));
        String name = slug;
        for (int copy = 2; !taken.add(name); copy++) {
            name = slug + "-" + copy;
        }
        return name;
    }
}
