package org.merp.onos.settings;

import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.merp.core.rate.RateAdjustment;
import org.merp.core.scheduler.Policy;
import org.merp.core.scheduler.SchedulerSettings;
import org.merp.dataplane.SwitchKind;
import org.merp.dataplane.p4.FastPathSetup;
import org.merp.dataplane.p4.P4Pipeline;
import org.merp.dataplane.p4.TofinoFolder;
import org.merp.dataplane.p4.TofinoPipeline;
import org.merp.dataplane.p4.V1Pipeline;
import org.merp.onos.driver.AppPipeconfs;
import org.merp.pipeconf.Pipeconf;
import org.merp.transport.pipeline.QueueMap;
import org.merp.transport.wire.Header;
import org.onosproject.net.pi.model.PiPipeconf;

/** The component's properties, parsed and checked. */
public final class AppSettings {
    private static final Pattern QUANTITY = Pattern.compile("(\\d{1,15}(?:\\.\\d{1,9})?) ?([A-Za-z]{0,2})");
    private static final Map<String, Integer> RATE_POWERS = Map.of("", 0, "k", 3, "m", 6, "g", 9, "t", 12);
    private static final Map<String, Integer> TIME_POWERS = Map.of("ns", 0, "us", 3, "ms", 6, "s", 9);
    private static final long SECOND_NANOS = 1_000_000_000;

    private final SchedulerSettings scheduler;
    private final OptionalLong linkRateBps;
    private final FastPathSetup fastPath;
    private final FastPathSetup tofinoFastPath;
    private final Optional<PiPipeconf> tofino;

    /** Takes a value for every property, and throws an {@link IllegalArgumentException} if they will not do. */
    AppSettings(Map<String, String> values) {
        scheduler = SchedulerSettings.defaults()
                .withRates(new RateAdjustment(
                        Double.parseDouble(values.get("alpha")), Double.parseDouble(values.get("theta"))))
                .withFairness(Double.parseDouble(values.get("fairness")))
                .withPolicy(choice(Policy.values(), values.get("policy")))
                .withTableLimit(Integer.parseInt(values.get("tableLimit")))
                .withRouting(choice(SchedulerSettings.Routing.values(), values.get("routing")))
                .withControlDelayNanos(quantity(
                        values.get("controlDelay"), TIME_POWERS, 0, 10 * SECOND_NANOS, "a time from 0ms to 10s"));
        String rate = values.get("linkRate");
        linkRateBps = rate.equals("ports")
                ? OptionalLong.empty()
                : OptionalLong.of(
                        quantity(rate, RATE_POWERS, 1000, Header.MAX_KBPS * 1000, "ports, or a rate from 1K to 4T"));
        long rttNanos = quantity(
                values.get("rtt"), TIME_POWERS, 2 * Pipeconf.TICK_NANOS, SECOND_NANOS, "a time from 2us to 1s");
        QueueMap queues = choice(QueueMap.values(), values.get("queueMap"));
        fastPath = new FastPathSetup(V1Pipeline.INSTANCE, rttNanos, queues);
        String folder = values.get("tofinoProgram");
        P4Pipeline chip = folder.equals("none")
                ? new TofinoPipeline(TofinoPipeline.USUAL_CPU_PORT)
                : TofinoFolder.read(Path.of(folder)).pipeline;
        tofinoFastPath = new FastPathSetup(chip, rttNanos, queues);
        tofino = folder.equals("none") ? Optional.empty() : Optional.of(AppPipeconfs.tna(Path.of(folder)));
    }

    public SchedulerSettings scheduler() {
        return scheduler;
    }

    /** Empty if each link has its ports' speed. */
    public OptionalLong linkRateBps() {
        return linkRateBps;
    }

    public FastPathSetup fastPath(SwitchKind kind) {
        return kind == SwitchKind.TOFINO ? tofinoFastPath : fastPath;
    }

    /** Empty unless the user has supplied the compiled program. */
    public Optional<PiPipeconf> tofino() {
        return tofino;
    }

    private static <E extends Enum<E>> E choice(E[] choices, String text) {
        return Arrays.stream(choices)
                .filter(choice -> choice.name().equalsIgnoreCase(text))
                .findAny()
                .orElseThrow(() -> new IllegalArgumentException(
                        "it must be one of " + Arrays.toString(choices).toLowerCase(Locale.ROOT)));
    }

    private static long quantity(String text, Map<String, Integer> powers, long least, long most, String expected) {
        Matcher quantity = QUANTITY.matcher(text);
        Integer power = quantity.matches() ? powers.get(quantity.group(2).toLowerCase(Locale.ROOT)) : null;
        double value = power == null
                ? -1
                : new BigDecimal(quantity.group(1)).scaleByPowerOfTen(power).doubleValue();
        if (value < (double) least || value > (double) most) {
            throw new IllegalArgumentException("it must be " + expected);
        }
        return Math.round(value);
    }
}
