package org.merp.onosclient;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.google.common.base.Ascii;
import com.google.common.base.Throwables;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.ConnectException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpConnectTimeoutException;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublisher;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.net.http.HttpTimeoutException;
import java.nio.channels.UnresolvedAddressException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.merp.text.UserText;

/**
 * ONOS's REST API. Any node of a cluster will do: a request goes to the node that answered last, and to the others if
 * that one is gone. Paths follow {@code /onos}, as in {@code /v1/devices}. Every failure is an IOException of one line
 * that never holds the password. Thread-safe.
 */
public final class OnosRest {
    private static final ObjectMapper MAPPER = new ObjectMapper();
    private static final Duration CONNECT_PATIENCE = Duration.ofSeconds(5);
    private static final Duration ANSWER_PATIENCE = Duration.ofSeconds(60);
    private static final String JSON = "application/json";
    private static final int LONGEST_REASON = 300;
    private static final int PARTLY_REFUSED = 207;
    private static final int NOT_FOUND = 404;
    private static final int FAULT = 500;
    private static final int UNAVAILABLE = 503;
    private static final int READ_TRIES = 3;

    private final HttpClient http = HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .connectTimeout(CONNECT_PATIENCE)
            .build();
    private final List<OnosUrl> nodes;
    private final OnosLogin login;
    private volatile int preferred;

    public OnosRest(OnosUrl node, OnosLogin login) {
        this(List.of(node), login);
    }

    public OnosRest(List<OnosUrl> nodes, OnosLogin login) {
        this.nodes = List.copyOf(nodes);
        this.login = login;
    }

    public List<OnosUrl> nodes() {
        return nodes;
    }

    /** The same login, for one node alone. */
    public OnosRest at(OnosUrl node) {
        return new OnosRest(node, login);
    }

    public JsonNode get(String path) throws IOException {
        return read(fetch(path));
    }

    /** Empty if there is no such resource, or if the app that serves it is not running. */
    public Optional<JsonNode> find(String path) throws IOException {
        HttpResponse<byte[]> response = fetch(path);
        boolean absent = response.statusCode() == NOT_FOUND || response.statusCode() == UNAVAILABLE;
        return absent ? Optional.empty() : Optional.of(read(response));
    }

    /** With no body. */
    public void post(String path) throws IOException {
        read(send("POST", path, JSON, BodyPublishers.noBody()));
    }

    /** Like {@link #get}, but a refusal by the MERP app is returned as its answer. */
    public JsonNode ask(String path) throws IOException {
        HttpResponse<byte[]> response = fetch(path);
        Optional<JsonNode> refusal = parse(response.body()).filter(json -> json.has("error"));
        return refusal.isPresent() ? refusal.get() : read(response);
    }

    /** Sends the body as JSON. */
    public void post(String path, Object body) throws IOException {
        read(send("POST", path, JSON, BodyPublishers.ofByteArray(MAPPER.writeValueAsBytes(body))));
    }

    /** What is no longer there counts as deleted. */
    public void delete(String path) throws IOException {
        HttpResponse<byte[]> response = send("DELETE", path, JSON, BodyPublishers.noBody());
        if (response.statusCode() != NOT_FOUND) {
            read(response);
        }
    }

    void upload(String path, byte[] file) throws IOException {
        read(send("POST", path, "application/octet-stream", BodyPublishers.ofByteArray(file)));
    }

    /** Empty if ONOS cannot supply the file. */
    Optional<byte[]> download(String path) throws IOException {
        return Optional.of(fetch(path)).filter(OnosRest::succeeded).map(HttpResponse::body);
    }

    @Override
    public String toString() {
        return "ONOS at " + nodes.get(preferred);
    }

    /** ONOS fails a read that meets a change halfway, such as that of a device's program. So it is asked again. */
    private HttpResponse<byte[]> fetch(String path) throws IOException {
        for (int tries = 1; ; tries++) {
            HttpResponse<byte[]> response = send("GET", path, JSON, BodyPublishers.noBody());
            if (response.statusCode() != FAULT || tries == READ_TRIES) {
                return response;
            }
        }
    }

    private HttpResponse<byte[]> send(String method, String path, String type, BodyPublisher body) throws IOException {
        int first = preferred;
        for (int tried = 0; ; tried++) {
            int index = (first + tried) % nodes.size();
            HttpRequest.Builder request = HttpRequest.newBuilder(URI.create(nodes.get(index) + "/onos" + path))
                    .timeout(ANSWER_PATIENCE)
                    .header("Authorization", login.authorization())
                    .header("Accept", JSON + ", */*")
                    .method(method, body);
            // Some of ONOS's resources refuse a request that has a type and no body.
            if (body.contentLength() > 0) {
                request.header("Content-Type", type);
            }
            try {
                HttpResponse<byte[]> response = http.send(request.build(), BodyHandlers.ofByteArray());
                preferred = index;
                return response;
            } catch (InterruptedException interrupted) {
                Thread.currentThread().interrupt();
                throw new InterruptedIOException("interrupted");
            } catch (IOException problem) {
                if (tried == nodes.size() - 1) {
                    throw new IOException(unanswered(nodes.get(index), problem), problem);
                }
            }
        }
    }

    private static String unanswered(OnosUrl node, IOException problem) {
        if (Throwables.getRootCause(problem) instanceof UnresolvedAddressException) {
            return "cannot reach ONOS at " + node + ": the host's name is unknown";
        }
        if (problem instanceof HttpConnectTimeoutException) {
            return "cannot reach ONOS at " + node + ": no connection in " + CONNECT_PATIENCE.toSeconds() + " s";
        }
        if (problem instanceof ConnectException) {
            return "nothing listens at " + node + "; is ONOS running, and has it finished starting?";
        }
        if (problem instanceof HttpTimeoutException) {
            return "ONOS at " + node + " did not answer in " + ANSWER_PATIENCE.toSeconds() + " s";
        }
        return "no answer from ONOS at " + node + ": " + brief(String.valueOf(problem.getMessage()));
    }

    private JsonNode read(HttpResponse<byte[]> response) throws IOException {
        Optional<JsonNode> json = parse(response.body());
        if (succeeded(response) && json.isPresent()) {
            return json.get();
        }
        String request = response.request().method() + " " + response.uri().getPath();
        JsonNode message = json.orElse(MissingNode.getInstance()).path("message");
        String reason =
                message.isMissingNode() ? "" : ": " + brief(message.isArray() ? message.toString() : message.asText());
        String user = UserText.quote(login.user());
        throw switch (response.statusCode()) {
            case 401 ->
                new AccessDeniedException(
                        this + " refused the login of " + user + "; set MERP_ONOS_USER and MERP_ONOS_PASSWORD");
            case 403 ->
                new AccessDeniedException(
                        this + " does not allow " + user + " to " + request + "; that needs the role admin");
            default ->
                new IOException(
                        reason.isEmpty()
                                ? this + " answered " + request + " with status " + response.statusCode()
                                        + "; is it ONOS, and has it finished starting?"
                                : this + " refused " + request + reason);
        };
    }

    private static boolean succeeded(HttpResponse<?> response) {
        return response.statusCode() / 100 == 2 && response.statusCode() != PARTLY_REFUSED;
    }

    private static Optional<JsonNode> parse(byte[] body) throws IOException {
        try {
            return Optional.of(MAPPER.readTree(body));
        } catch (JsonProcessingException notJson) {
            return Optional.empty();
        }
    }

    private static String brief(String foreign) {
        return UserText.printable(Ascii.truncate(foreign, LONGEST_REASON, "..."));
    }
}
