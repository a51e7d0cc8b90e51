package org.merp.system.testbed;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;

/** A file that {@code merp send} carries from h1 to another host, in the background of the testbed's prompt. */
final class PromptTransfer {
    static final String NAME = "large.bin";

    private final Path received;
    private final byte[] content;

    /** Mininet's. */
    interface Prompt {
        void type(String line) throws IOException;
    }

    PromptTransfer(TestbedProcess prompt, Path folder, String host, int sizeBytes) throws Exception {
        this(prompt::type, folder, host, host, sizeBytes);
    }

    PromptTransfer(Prompt prompt, Path folder, String address, String host, int sizeBytes) throws Exception {
        content = new byte[sizeBytes];
        new Random(1).nextBytes(content);
        Files.write(folder.resolve(NAME), content);
        received = Files.createDirectory(folder.resolve("inbox")).resolve(NAME);
        prompt.type(host + " merp receive --bind " + address + " --port 9000 --dir inbox > receive.log 2>&1 &");
        prompt.type(host + " until grep -q 9000 receive.log; do sleep 0.1; done");
        prompt.type("h1 merp send " + address + ":9000 " + NAME + " > send.log 2>&1 &");
    }

    void awaitIntact() throws Exception {
        RealOnos.await("the file has arrived", () -> Files.exists(received));
        assertThat(received).hasBinaryContent(content);
    }
}
