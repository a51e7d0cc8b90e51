package org.merp.bench.measure;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * What every part of the bench is given.
 *
 * @param merp the words that start the {@code merp} command in a new process
 * @param quick whether to run at toy sizes, which shows that a part works and nothing about speed
 * @param htsim a program that runs a job file on htsim's library
 * @param hadoop a file with the distribution of Hadoop's flow sizes
 * @param progress told of each step as it begins
 */
public record BenchSetup(
        List<String> merp,
        boolean quick,
        Optional<Path> htsim,
        Optional<Path> hadoop,
        Optional<Path> released,
        Consumer<String> progress) {
    /** The size that this run uses. */
    public int size(int full, int toy) {
        return quick ? toy : full;
    }
}
