package org.merp.cli.controller;

import io.grpc.ChannelCredentials;
import io.grpc.InsecureChannelCredentials;
import java.nio.file.Path;
import org.merp.experiment.InputException;
import org.merp.experiment.input.TextFile;
import org.merp.standalone.p4runtime.TlsCredentials;
import org.merp.text.UserText;
import picocli.CommandLine.Option;

/** The options of {@code merp controller} that secure its connections to P4 switches. */
final class TlsOptions {
    private static final int PEM_FILE_BYTES = 4_000_000;

    @Option(
            names = "--p4runtime-ca",
            paramLabel = "PEM",
            description = "Use TLS, and accept only switches whose certificates this authority signed.")
    private Path authority;

    @Option(
            names = "--p4runtime-cert",
            paramLabel = "PEM",
            description = "The controller's certificate, for switches that ask for one.")
    private Path certificate;

    @Option(names = "--p4runtime-key", paramLabel = "PEM", description = "Its private key, in PKCS #8.")
    private Path key;

    /** Refuses options that would leave the user believing in a protection that is not there. */
    ChannelCredentials credentials(boolean hasP4Switches) {
        if ((certificate == null) != (key == null) || (certificate != null && authority == null)) {
            throw new InputException("--p4runtime-cert and --p4runtime-key need each other, and --p4runtime-ca");
        }
        if (authority == null) {
            return InsecureChannelCredentials.create();
        }
        if (!hasP4Switches) {
            throw new InputException("--p4runtime-ca: no P4 switch is given, and OpenFlow has no TLS here");
        }
        String files = UserText.printable(authority);
        try {
            TlsCredentials tls = new TlsCredentials(read(authority));
            if (certificate != null) {
                files = UserText.printable(certificate) + " and " + UserText.printable(key);
                tls.identify(read(certificate), read(key));
            }
            return tls.credentials();
        } catch (IllegalArgumentException unusable) {
            throw new InputException(files + ": " + unusable.getMessage(), unusable);
        }
    }

    private static String read(Path pem) {
        return TextFile.read(pem, PEM_FILE_BYTES).text();
    }
}
