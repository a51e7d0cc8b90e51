package org.merp.proxy;

import java.util.EnumMap;
import java.util.Map;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Consumer;
import org.merp.text.UserText;

/** A proxy's counters, and its lines for the user. Any thread may call. */
final class ProxyLog {
    private final Map<ProxyCounter, LongAdder> counts = new EnumMap<>(ProxyCounter.class);
    private final Consumer<String> lines;

    ProxyLog(Consumer<String> lines) {
        this.lines = lines;
        for (ProxyCounter counter : ProxyCounter.values()) {
            counts.put(counter, new LongAdder());
        }
    }

    void count(ProxyCounter counter) {
        counts.get(counter).increment();
    }

    long total(ProxyCounter counter) {
        return counts.get(counter).sum();
    }

    void line(String text) {
        lines.accept(UserText.printable(text));
    }
}
