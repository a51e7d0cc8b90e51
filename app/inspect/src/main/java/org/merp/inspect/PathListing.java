package org.merp.inspect;

import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.merp.core.network.Network;
import org.merp.core.route.PathScore;
import org.merp.inspect.answer.PathsAnswer;

/** The answer to {@code paths}: how MEMR would score each shortest path for a flow that started now. */
final class PathListing {
    private static final int DEFAULT_LIMIT = 64;
    private static final int MOST_LIMIT = 1000;
    private static final Pattern SIZE = Pattern.compile("(\\d{1,16}(?:\\.\\d{1,12})?) ?(?:([KMGT])(I)?)?B?");
    private static final BigDecimal MOST_BYTES = BigDecimal.TEN.pow(15);

    private PathListing() {}

    static Supplier<PathsAnswer> capture(Query query, InspectedState subject) {
        query.allow("src", "dst", "size", "offset", "limit");
        Paging paging = new Paging(query, DEFAULT_LIMIT, MOST_LIMIT);
        long sizeBytes = sizeBytes(query.text("size"));
        String source = host(query, "src", subject);
        String destination = host(query, "dst", subject);
        if (source.equals(destination)) {
            throw new QueryRefusal(QueryRefusal.BAD_QUERY, "src and dst are the same host");
        }
        List<PathScore> scores = subject.scheduler.paths(source, destination, sizeBytes, subject.nowNanos);
        return () -> {
            PathsAnswer answer = new PathsAnswer();
            answer.source = subject.displayNames.apply(source);
            answer.destination = subject.displayNames.apply(destination);
            answer.sizeBytes = sizeBytes;
            for (PathScore score : paging.cut(scores, answer)) {
                PathsAnswer.PathRow row = new PathsAnswer.PathRow();
                row.path = SchedulerSnapshot.nodesOf(score.path(), subject.displayNames);
                row.expansionRatio = AnswerJson.finite(score.expansionRatio());
                row.tailRateBps = AnswerJson.finite(Math.rint(score.tailRateBps()));
                answer.paths.add(row);
            }
            return answer;
        };
    }

    private static String host(Query query, String parameter, InspectedState subject) {
        String text = query.text(parameter);
        if (text.isEmpty()) {
            throw new QueryRefusal(QueryRefusal.BAD_QUERY, parameter + " is missing: give a host's name or address");
        }
        Network network = subject.scheduler.network();
        return network.isHost(text)
                ? text
                : network.hosts().stream()
                        .filter(host -> subject.displayNames.apply(host).equals(text))
                        .findFirst()
                        .orElseThrow(
                                () -> new QueryRefusal(QueryRefusal.NOT_FOUND, "no host is known as '" + text + "'"));
    }

    private static long sizeBytes(String text) {
        Matcher size = SIZE.matcher(text.toUpperCase(Locale.ROOT));
        if (size.matches()) {
            int power = size.group(2) == null ? 0 : "KMGT".indexOf(size.group(2)) + 1;
            BigDecimal bytes = BigDecimal.valueOf(size.group(3) == null ? 1000 : 1024)
                    .pow(power)
                    .multiply(new BigDecimal(size.group(1)));
            if (bytes.compareTo(BigDecimal.ONE) >= 0 && bytes.compareTo(MOST_BYTES) <= 0) {
                return bytes.longValue();
            }
        }
        throw new QueryRefusal(
                QueryRefusal.BAD_QUERY, "'" + text + "' is not a size from 1 to 1000TB, such as 1500 or 150KB");
    }
}
