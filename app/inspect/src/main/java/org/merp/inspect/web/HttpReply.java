package org.merp.inspect.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.LinkedHashMap;
import java.util.Map;
import org.merp.inspect.QueryRefusal;

/** An HTTP response, for whichever server sends it. */
public final class HttpReply {
    static final String JSON = "application/json";

    /** Only the site's own files run, and no string can become markup. ONOS's classic GUI frames the page. */
    private static final String POLICY = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self';"
            + " connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'self';"
            + " require-trusted-types-for 'script'; trusted-types 'none'";

    private final int status;
    private final String body;
    private final Map<String, String> headers = new LinkedHashMap<>();

    HttpReply(int status, String contentType, String body) {
        this.status = status;
        this.body = body;
        headers.put("Content-Type", contentType);
        headers.put("Content-Security-Policy", POLICY);
        headers.put("X-Content-Type-Options", "nosniff");
        headers.put("Referrer-Policy", "no-referrer");
        headers.put("Cache-Control", "no-store");
    }

    public static HttpReply of(QueryRefusal refusal) {
        return new HttpReply(refusal.status(), JSON, refusal.json());
    }

    /** Adds a header. */
    public HttpReply with(String name, String value) {
        headers.put(name, value);
        return this;
    }

    public int status() {
        return status;
    }

    public Map<String, String> headers() {
        return headers;
    }

    public byte[] body() {
        return body.getBytes(UTF_8);
    }
}
