package org.merp.standalone.p4runtime;

import io.grpc.ChannelCredentials;
import io.grpc.netty.GrpcSslContexts;
import io.grpc.netty.NettySslContextChannelCredentials;
import io.netty.handler.ssl.SslContextBuilder;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import javax.net.ssl.SSLException;

/**
 * Whom the controller trusts, and who it is, from PEM text. Text that will not do is an IllegalArgumentException at
 * once, and not a failure of every connection.
 */
public final class TlsCredentials {
    private final SslContextBuilder context = GrpcSslContexts.forClient();

    /** A switch must show a certificate that one of these signed, for the name or address that it is dialled by. */
    public TlsCredentials(String authorities) {
        try {
            context.trustManager(stream(authorities));
        } catch (IllegalArgumentException unreadable) {
            throw new IllegalArgumentException("this holds no certificate in PEM form", unreadable);
        }
    }

    /** Sets what to show a switch that asks for a client certificate. */
    public void identify(String certificateChain, String key) {
        try {
            context.keyManager(stream(certificateChain), stream(key));
        } catch (IllegalArgumentException unreadable) {
            throw new IllegalArgumentException(
                    "these must be a PEM certificate and its unencrypted PKCS #8 key ('openssl pkey' converts one)",
                    unreadable);
        }
    }

    public ChannelCredentials credentials() {
        try {
            return NettySslContextChannelCredentials.create(context.build());
        } catch (SSLException unusable) {
            throw new IllegalArgumentException("TLS cannot be set up: " + unusable.getMessage(), unusable);
        }
    }

    private static InputStream stream(String pem) {
        return new ByteArrayInputStream(pem.getBytes(StandardCharsets.US_ASCII));
    }
}
