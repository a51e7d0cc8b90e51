package org.merp.faults.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import org.merp.transport.file.FileOffer;
import org.merp.transport.stream.Envelope;

/** Any bytes are refused, or are an envelope or a file's offer that encodes to the same again. */
public final class StreamFuzzer {
    private StreamFuzzer() {}

    public static void fuzzerTestOneInput(byte[] input) {
        Envelope.read(ByteBuffer.wrap(input))
                .ifPresent(envelope -> assertThat(input).startsWith(envelope.bytes()));
        try {
            FileOffer offer = FileOffer.read(new DataInputStream(new ByteArrayInputStream(input)));
            assertThat(input).startsWith(offer.bytes());
            assertThat(offer.sizeBytes).isGreaterThanOrEqualTo(FileOffer.FOLDER);
        } catch (IOException refused) {
            // As it should be, with nothing else thrown.
        }
    }
}
