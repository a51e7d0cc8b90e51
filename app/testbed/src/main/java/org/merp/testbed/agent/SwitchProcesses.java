package org.merp.testbed.agent;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** The processes of a network that has one for each switch. */
final class SwitchProcesses {
    private SwitchProcesses() {}

    /** The sandbox then starts it again. */
    static void kill(String name) throws IOException {
        String pid = Files.readString(Path.of(System.getenv("MERP_SWITCHES"), name + ".pid"));
        ProcessHandle.of(Long.parseLong(pid)).ifPresent(ProcessHandle::destroyForcibly);
    }
}
