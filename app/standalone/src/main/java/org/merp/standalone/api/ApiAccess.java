package org.merp.standalone.api;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.grpc.ClientInterceptor;
import io.grpc.Metadata;
import io.grpc.ServerCall;
import io.grpc.ServerCallHandler;
import io.grpc.ServerInterceptor;
import io.grpc.Status;
import io.grpc.stub.MetadataUtils;
import java.net.InetSocketAddress;
import java.security.MessageDigest;
import java.util.Base64;
import java.util.Locale;

/** Who may use the gRPC API and the web site: whoever has the token or, with no token, whoever is on this machine. */
public final class ApiAccess implements ServerInterceptor {
    public static final ApiAccess LOOPBACK_ONLY = new ApiAccess(null);

    private static final Metadata.Key<String> AUTHORIZATION =
            Metadata.Key.of("authorization", Metadata.ASCII_STRING_MARSHALLER);

    private final String token;

    private ApiAccess(String token) {
        this.token = token;
    }

    /** Refuses a token that is short enough to guess, or unfit for a header, with an IllegalArgumentException. */
    public static ApiAccess byToken(String token) {
        if (!token.matches("[!-~]{16,1024}")) {
            throw new IllegalArgumentException("a token is 16 to 1024 printable ASCII characters, with no spaces");
        }
        return new ApiAccess(token);
    }

    public boolean hasToken() {
        return token != null;
    }

    public boolean allowsListeningOn(InetSocketAddress address) {
        return hasToken() || address.getAddress().isLoopbackAddress();
    }

    /** Throws an IllegalArgumentException unless a server may listen there. */
    public void checkListeningOn(InetSocketAddress address) {
        if (!allowsListeningOn(address)) {
            throw new IllegalArgumentException("listening beyond loopback needs a token");
        }
    }

    /**
     * Takes the token as a bearer token or, since browsers ask for that, as the password of any user.
     *
     * @param authorization the header's value, or null
     */
    public boolean admits(String authorization) {
        return !hasToken()
                || (authorization != null
                        && MessageDigest.isEqual(secret(authorization).getBytes(UTF_8), token.getBytes(UTF_8)));
    }

    /** Makes a gRPC client present the token. */
    public ClientInterceptor credentials() {
        Metadata headers = new Metadata();
        if (hasToken()) {
            headers.put(AUTHORIZATION, "Bearer " + token);
        }
        return MetadataUtils.newAttachHeadersInterceptor(headers);
    }

    @Override
    public <Q, A> ServerCall.Listener<Q> interceptCall(
            ServerCall<Q, A> call, Metadata headers, ServerCallHandler<Q, A> next) {
        if (admits(headers.get(AUTHORIZATION))) {
            return next.startCall(call, headers);
        }
        call.close(Status.UNAUTHENTICATED.withDescription("the token is missing or wrong"), new Metadata());
        return new ServerCall.Listener<>() {};
    }

    private static String secret(String authorization) {
        String[] words = authorization.strip().split(" +", 2);
        return switch (words.length < 2 ? "" : words[0].toLowerCase(Locale.ROOT)) {
            case "bearer" -> words[1];
            case "basic" -> password(words[1]);
            default -> "";
        };
    }

    private static String password(String base64) {
        try {
            String login = new String(Base64.getDecoder().decode(base64), UTF_8);
            return login.substring(login.indexOf(':') + 1);
        } catch (IllegalArgumentException notBase64) {
            return "";
        }
    }
}
