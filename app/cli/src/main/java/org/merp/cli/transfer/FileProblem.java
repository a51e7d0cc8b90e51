package org.merp.cli.transfer;

import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import org.merp.text.UserText;

/** Words why a file could not be used. */
final class FileProblem {
    private FileProblem() {}

    static String reason(Exception problem) {
        if (problem instanceof NoSuchFileException) {
            return "no such file";
        }
        return problem instanceof AccessDeniedException
                ? "permission denied"
                : UserText.printable(String.valueOf(problem.getMessage()));
    }
}
