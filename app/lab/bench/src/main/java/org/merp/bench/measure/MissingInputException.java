package org.merp.bench.measure;

/** A part cannot run, because a program or file that it needs is not there. The message says which. */
public final class MissingInputException extends Exception {
    private static final long serialVersionUID = 1;

    public MissingInputException(String message) {
        super(message);
    }
}
