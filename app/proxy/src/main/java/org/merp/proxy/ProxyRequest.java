package org.merp.proxy;

import com.google.common.base.Splitter;
import com.google.common.net.HostAndPort;
import io.netty.handler.codec.http.DefaultHttpRequest;
import io.netty.handler.codec.http.HttpDecoderConfig;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpHeaders;
import io.netty.handler.codec.http.HttpMessage;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.handler.codec.http.TooLongHttpHeaderException;
import io.netty.handler.codec.http.TooLongHttpLineException;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.merp.experiment.InputException;
import org.merp.text.UnitParser;
import org.merp.text.UserText;
import org.merp.transport.protocol.Sender;

/** What the proxy reads from a request's head, and how it rewrites heads. */
public final class ProxyRequest {
    /** The time that a request's bodies have, such as {@code 50ms}. */
    static final String DEADLINE = "MERP-Deadline";

    private static final int MOST_LINE_BYTES = 8192;
    private static final int MOST_HEADER_BYTES = 32_768;
    private static final int HTTP_PORT = 80;
    private static final Pattern ABSOLUTE = Pattern.compile("(?is)http://(?:[^/?#]*@)?([^/?#@]*)([^#]*).*");
    private static final Pattern HOST = Pattern.compile("[\\w.:%-]{1,253}");

    /** A message's end depends on these, so {@code Connection} cannot remove them. */
    private static final Set<String> KEPT = Set.of("content-length", "transfer-encoding", "host", "upgrade", "te");

    public final HostAndPort target;

    final HttpRequest head;
    final boolean keepsAlive;

    private final String authority;
    private final String path;
    private final long deadlineNanos;
    private final long startNanos = System.nanoTime();

    /** Throws an {@link HttpRefusal} unless it is a request to a proxy that can be passed on safely. */
    public ProxyRequest(HttpRequest head) throws IOException {
        this.head = head;
        checkDecoded(head);
        if (isConnect()) {
            authority = head.uri();
            path = "";
        } else {
            Matcher uri = ABSOLUTE.matcher(head.uri());
            if (!uri.matches()) {
                throw malformed("this is a proxy, so a request needs a whole http:// address, or CONNECT");
            }
            authority = uri.group(1);
            path = uri.group(2).startsWith("/") ? uri.group(2) : "/" + uri.group(2);
        }
        target = target(authority, isConnect() ? 0 : HTTP_PORT);
        List<String> codings = head.headers().getAll(HttpHeaderNames.TRANSFER_ENCODING);
        boolean isPlain = codings.isEmpty()
                || (codings.size() == 1
                        && codings.get(0).equalsIgnoreCase("chunked")
                        && head.protocolVersion().isKeepAliveDefault());
        if (!isPlain || (isConnect() && (!codings.isEmpty() || HttpUtil.getContentLength(head, 0L) > 0))) {
            throw malformed("the end of its body cannot be told");
        }
        keepsAlive = HttpUtil.isKeepAlive(head) && !head.headers().containsValue("Proxy-Connection", "close", true);
        deadlineNanos = deadlineNanos(head.headers().get(DEADLINE));
    }

    public static HttpDecoderConfig limits() {
        return new HttpDecoderConfig()
                .setMaxInitialLineLength(MOST_LINE_BYTES)
                .setMaxHeaderSize(MOST_HEADER_BYTES)
                .setMaxChunkSize(1 << 20);
    }

    boolean isConnect() {
        return head.method().equals(HttpMethod.CONNECT);
    }

    /** Without the query, which may hold secrets. */
    String label() {
        return authority + path.replaceFirst("(?s)\\?.*", "");
    }

    /** What is left of its deadline; zero if it has none. */
    Duration timeLeft() {
        return Duration.ofNanos(deadlineNanos == 0 ? 0 : Math.max(1, deadlineNanos - (System.nanoTime() - startNanos)));
    }

    /** The head for the next proxy, or for the server itself. */
    public HttpRequest onward(boolean toPeer) {
        String uri = isConnect() ? authority : toPeer ? "http://" + authority + path : path;
        HttpRequest onward = new DefaultHttpRequest(
                head.protocolVersion(), head.method(), uri, head.headers().copy());
        prepare(onward, keepsAlive);
        onward.headers().set(HttpHeaderNames.HOST, authority);
        if (!toPeer) {
            onward.headers().remove(DEADLINE);
        }
        return onward;
    }

    /** Removes what concerns only the last connection, and says whether the next one stays open. */
    static void prepare(HttpMessage message, boolean keepsAlive) {
        HttpHeaders headers = message.headers();
        List<String> options = new ArrayList<>();
        for (String value : headers.getAll(HttpHeaderNames.CONNECTION)) {
            Splitter.on(',')
                    .trimResults()
                    .omitEmptyStrings()
                    .split(value.toLowerCase(Locale.ROOT))
                    .forEach(options::add);
        }
        options.stream().filter(name -> !KEPT.contains(name)).forEach(headers::remove);
        List.of("connection", "keep-alive", "proxy-connection", "proxy-authorization")
                .forEach(headers::remove);
        HttpUtil.setKeepAlive(message, keepsAlive);
        options.stream()
                .filter(List.of("upgrade", "te")::contains)
                .forEach(name -> headers.add(HttpHeaderNames.CONNECTION, name));
    }

    private static void checkDecoded(HttpRequest head) throws HttpRefusal {
        Throwable cause = head.decoderResult().cause();
        if (cause instanceof TooLongHttpLineException) {
            throw new HttpRefusal(
                    HttpResponseStatus.REQUEST_URI_TOO_LONG,
                    "a request's first line has at most " + MOST_LINE_BYTES + " bytes");
        }
        if (cause instanceof TooLongHttpHeaderException) {
            throw new HttpRefusal(
                    HttpResponseStatus.REQUEST_HEADER_FIELDS_TOO_LARGE,
                    "a request's headers have at most " + MOST_HEADER_BYTES + " bytes");
        }
        if (cause != null || head.uri().chars().anyMatch(c -> c <= ' ' || c >= 0x7f)) {
            throw malformed(cause == null ? "its address has a character that must be escaped" : "it is not HTTP/1.1");
        }
    }

    private static HostAndPort target(String authority, int defaultPort) throws HttpRefusal {
        try {
            HostAndPort target =
                    HostAndPort.fromString(authority).requireBracketsForIPv6().withDefaultPort(defaultPort);
            if (target.getPort() > 0 && HOST.matcher(target.getHost()).matches()) {
                return target;
            }
        } catch (IllegalArgumentException unreadable) {
            // As for the other faults.
        }
        throw malformed(UserText.quote(authority) + " is not HOST:PORT");
    }

    private static long deadlineNanos(String text) throws HttpRefusal {
        try {
            long nanos = text == null ? 0 : UnitParser.nanos(text);
            if (text == null || (nanos > 0 && nanos <= Sender.MAX_DEADLINE_NANOS)) {
                return nanos;
            }
        } catch (InputException unreadable) {
            // As for one that is out of range.
        }
        throw malformed(DEADLINE + " is a time of up to an hour, such as 50ms");
    }

    private static HttpRefusal malformed(String reason) {
        return new HttpRefusal(HttpResponseStatus.BAD_REQUEST, "the request is refused: " + reason);
    }
}
