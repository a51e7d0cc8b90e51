package org.merp.cli.linuxswitch;

import io.grpc.InsecureServerCredentials;
import io.grpc.ServerCredentials;
import io.grpc.netty.GrpcSslContexts;
import io.grpc.netty.NettySslContextServerCredentials;
import io.netty.handler.ssl.ClientAuth;
import io.netty.handler.ssl.SslContextBuilder;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import javax.net.ssl.SSLException;
import org.merp.cli.AddressText;
import org.merp.experiment.InputException;
import org.merp.experiment.input.TextFile;
import org.merp.text.UserText;
import picocli.CommandLine.Option;

/** The options of {@code merp switch} that secure P4Runtime. */
final class ServerTlsOptions {
    private static final int PEM_FILE_BYTES = 4_000_000;

    @Option(names = "--p4runtime-cert", paramLabel = "PEM", description = "Use TLS, with this certificate.")
    private Path certificate;

    @Option(names = "--p4runtime-key", paramLabel = "PEM", description = "Its private key, in PKCS #8.")
    private Path key;

    @Option(
            names = "--p4runtime-ca",
            paramLabel = "PEM",
            description = "Accept only controllers whose certificates this authority signed.")
    private Path authority;

    ServerCredentials credentials(InetSocketAddress address) {
        if ((certificate == null) != (key == null) || (authority != null && certificate == null)) {
            throw new InputException(
                    "--p4runtime-cert and --p4runtime-key need each other, and --p4runtime-ca needs both");
        }
        if (certificate == null && !address.getAddress().isLoopbackAddress()) {
            throw new InputException("--p4runtime " + AddressText.of(address)
                    + " is beyond loopback, which needs TLS; give --p4runtime-cert and --p4runtime-key");
        }
        if (certificate == null) {
            return InsecureServerCredentials.create();
        }
        String problem = UserText.printable(certificate) + " and " + UserText.printable(key)
                + " must be a PEM certificate and its unencrypted PKCS #8 key";
        try {
            SslContextBuilder context = GrpcSslContexts.forServer(read(certificate), read(key));
            if (authority != null) {
                problem = UserText.printable(authority) + " holds no certificate in PEM form";
                context.trustManager(read(authority)).clientAuth(ClientAuth.REQUIRE);
            }
            return NettySslContextServerCredentials.create(context.build());
        } catch (IllegalArgumentException | SSLException unusable) {
            throw new InputException(problem, unusable);
        }
    }

    private static InputStream read(Path pem) {
        return new ByteArrayInputStream(
                TextFile.read(pem, PEM_FILE_BYTES).text().getBytes(StandardCharsets.US_ASCII));
    }
}
