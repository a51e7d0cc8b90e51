package org.merp.sim.runner;

/**
 * How far a batch of runs has got.
 *
 * @param share from 0 to 1, with a run in progress counted by its completed flows
 */
public record BatchProgress(int finishedRuns, int runs, double share) {}
