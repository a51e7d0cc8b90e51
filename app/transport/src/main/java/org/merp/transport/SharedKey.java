package org.merp.transport;

import static com.google.common.base.Preconditions.checkArgument;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;

/** A secret that both ends have. With it an endpoint encrypts and authenticates all that it carries. */
public final class SharedKey {
    private static final int LEAST_CHARS = 32;
    private static final int MOST_FILE_BYTES = 4096;

    private final byte[] secret;

    private SharedKey(byte[] secret) {
        this.secret = secret;
    }

    /** Takes one line of at least 32 printable ASCII characters. Space around it does not count. */
    public static SharedKey of(String text) {
        String line = text.strip();
        checkArgument(
                line.chars().allMatch(c -> c >= ' ' && c <= '~'), "a key is one line of printable ASCII characters");
        checkArgument(
                line.length() >= LEAST_CHARS, "a key has at least %s characters, not %s", LEAST_CHARS, line.length());
        return new SharedKey(line.getBytes(StandardCharsets.US_ASCII));
    }

    /** The same from a file, which may have a byte order mark. */
    public static SharedKey read(Path file) throws IOException {
        try (InputStream in = Files.newInputStream(file)) {
            byte[] bytes = in.readNBytes(MOST_FILE_BYTES + 1);
            checkArgument(bytes.length <= MOST_FILE_BYTES, "a key file has at most %s bytes", MOST_FILE_BYTES);
            boolean isUtf16 = bytes.length > 0 && (bytes[0] & 0xfe) == 0xfe;
            return of(new String(bytes, isUtf16 ? StandardCharsets.UTF_16 : StandardCharsets.UTF_8)
                    .replace("\uFEFF", ""));
        }
    }

    byte[] secret() {
        return secret.clone();
    }
}
