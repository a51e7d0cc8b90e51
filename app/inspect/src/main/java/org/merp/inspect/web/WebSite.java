package org.merp.inspect.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.merp.inspect.AnswerJson;
import org.merp.inspect.Query;
import org.merp.inspect.QueryRefusal;
import org.merp.inspect.QueryTarget;
import org.merp.inspect.answer.StatsAnswer;

/** The REST routes, the metrics and the page. All only read. The server in front decides who may. */
public final class WebSite {
    private static final int OK = 200;
    private static final int WRONG_METHOD = 405;
    private static final String ROUTES = "v1/";
    private static final Pattern FILE = Pattern.compile("[a-z]{1,40}\\.([a-z]{1,4})");
    private static final Map<String, String> TYPES = Map.of(
            "html", "text/html; charset=utf-8",
            "css", "text/css; charset=utf-8",
            "js", "text/javascript; charset=utf-8",
            "svg", "image/svg+xml",
            "json", HttpReply.JSON);

    private final QueryTarget source;
    private final String root;

    /** The root is where the server puts the site, such as {@code /}. */
    public WebSite(QueryTarget source, String root) {
        this.source = source;
        this.root = root;
    }

    /** The routes in OpenAPI 2.0, which is the version that ONOS's API browser reads. */
    public HttpReply description() {
        String text = new String(file("openapi.json").body(), UTF_8);
        return new HttpReply(OK, HttpReply.JSON, text.replace("\"basePath\": \"/\"", "\"basePath\": \"" + root + "\""));
    }

    /**
     * Waits for the scheduler if the route needs it.
     *
     * @param path from the site's root, with no leading slash, and still percent-encoded
     * @param query what follows the question mark, likewise; null if there is none
     */
    public HttpReply respond(String method, String path, String query) {
        if (!method.equals("GET") && !method.equals("HEAD")) {
            return HttpReply.of(new QueryRefusal(WRONG_METHOD, "these routes only read; use GET"))
                    .with("Allow", "GET, HEAD");
        }
        try {
            if (path.startsWith(ROUTES)) {
                String asked = path.substring(ROUTES.length()) + (query == null ? "" : "?" + query);
                return new HttpReply(OK, HttpReply.JSON, AnswerJson.write(source.answer(asked)));
            }
            if (path.equals("metrics")) {
                return new HttpReply(
                        OK,
                        PrometheusText.CONTENT_TYPE,
                        PrometheusText.render(source.answer(Query.of("stats"), StatsAnswer.class)));
            }
            return path.equals("openapi.json") ? description() : file(path.isEmpty() ? "index.html" : path);
        } catch (QueryRefusal refusal) {
            return HttpReply.of(refusal);
        }
    }

    private static HttpReply file(String name) {
        Matcher file = FILE.matcher(name);
        boolean served = file.matches() && TYPES.containsKey(file.group(1));
        try (InputStream content = served ? WebSite.class.getResourceAsStream(name) : null) {
            if (content == null) {
                throw new QueryRefusal(QueryRefusal.NOT_FOUND, "there is no such route; openapi.json lists them");
            }
            return new HttpReply(OK, TYPES.get(file.group(1)), new String(content.readAllBytes(), UTF_8));
        } catch (IOException unreadable) {
            throw new UncheckedIOException(unreadable);
        }
    }
}
