package org.merp.inspect;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLDecoder;
import java.net.URLEncoder;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * A question for the {@link Inspector}. Its text is its REST route: {@code stats}, {@code flows?limit=10}, {@code
 * flows/ID}, {@code links}, {@code topology}, {@code ended}, {@code events}, {@code check} or {@code
 * paths?src=h1&dst=h2&size=1MB}.
 */
public final class Query {
    private static final int MAX_CHARACTERS = 4096;
    private static final String FLOW = "flows/";

    private final String route;
    private final Map<String, String> parameters;

    private Query(String route, Map<String, String> parameters) {
        this.route = route;
        this.parameters = parameters;
    }

    public static Query of(String route) {
        return new Query(route, Map.of());
    }

    /** For one flow, by its id, its name or its source's address and port. */
    public static Query flow(String id) {
        return of(FLOW + encode(id));
    }

    public static Query paths(String source, String destination, String size) {
        return of("paths").with("src", source).with("dst", destination).with("size", size);
    }

    static Query parse(String text) {
        if (text.length() > MAX_CHARACTERS) {
            throw new QueryRefusal(QueryRefusal.BAD_QUERY, "a query has at most " + MAX_CHARACTERS + " characters");
        }
        String[] parts = text.split("\\?", 2);
        Map<String, String> parameters = new LinkedHashMap<>();
        for (String pair : parts.length < 2 ? new String[0] : parts[1].split("&", -1)) {
            String[] sides = pair.split("=", 2);
            if (!pair.isEmpty()) {
                parameters.put(decode(sides[0]), sides.length < 2 ? "" : decode(sides[1]));
            }
        }
        return new Query(parts[0], parameters);
    }

    /** With one more parameter, unless the value is null. */
    public Query with(String name, Object value) {
        Map<String, String> more = new LinkedHashMap<>(parameters);
        if (value != null) {
            more.put(name, value.toString());
        }
        return new Query(route, more);
    }

    /** The route, or {@code flow} for any one flow's. */
    public String topic() {
        return route.startsWith(FLOW) ? "flow" : route;
    }

    String flowId() {
        // In a path, a plus sign is itself.
        return route.startsWith(FLOW) ? decode(route.substring(FLOW.length()).replace("+", "%2B")) : "";
    }

    /** Refuses any parameter but these, since a misspelt one would otherwise be ignored. */
    void allow(String... names) {
        for (String name : parameters.keySet()) {
            if (!List.of(names).contains(name)) {
                String known = names.length == 0 ? "none" : String.join(", ", names);
                throw new QueryRefusal(
                        QueryRefusal.BAD_QUERY, "'" + name + "' is no parameter of " + topic() + "; it has " + known);
            }
        }
    }

    /** Empty if it was not given. */
    String text(String name) {
        return parameters.getOrDefault(name, "");
    }

    boolean flag(String name) {
        String text = parameters.getOrDefault(name, "false");
        if (!text.equals("true") && !text.equals("false")) {
            throw new QueryRefusal(QueryRefusal.BAD_QUERY, name + " must be true or false, not '" + text + "'");
        }
        return text.equals("true");
    }

    int number(String name, int fallback, int most) {
        String text = parameters.getOrDefault(name, Integer.toString(fallback));
        if (!text.matches("[0-9]{1,10}") || Long.parseLong(text) > most) {
            throw new QueryRefusal(
                    QueryRefusal.BAD_QUERY, name + " must be from 0 to " + most + ", not '" + text + "'");
        }
        return Integer.parseInt(text);
    }

    @Override
    public String toString() {
        return parameters.isEmpty()
                ? route
                : parameters.entrySet().stream()
                        .map(parameter -> parameter.getKey() + "=" + encode(parameter.getValue()))
                        .collect(Collectors.joining("&", route + "?", ""));
    }

    private static String encode(String text) {
        return URLEncoder.encode(text, UTF_8).replace("+", "%20");
    }

    private static String decode(String text) {
        try {
            return URLDecoder.decode(text, UTF_8);
        } catch (IllegalArgumentException malformed) {
            throw new QueryRefusal(QueryRefusal.BAD_QUERY, "'" + text + "' has a % that two hex digits do not follow");
        }
    }
}
