package org.merp.reproduce;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/**
 * How to run a reproduction.
 *
 * @param only the experiments to run; empty for all
 * @param scenarios the project's {@code test-scenarios} folder
 * @param workloads a folder of published flow-size distributions
 * @param scale multiplies the number of flows in every generated trace
 */
public record ReproductionPlan(
        List<String> only, Path scenarios, Optional<Path> workloads, List<Long> seeds, double scale) {}
