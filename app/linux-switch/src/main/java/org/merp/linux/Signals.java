package org.merp.linux;

import com.sun.jna.Pointer;

/** Signal handling that Java has no call for. */
public final class Signals {
    private static final int SIGINT = 2;
    private static final int SIG_IGN = 1;

    private Signals() {}

    /** Leaves Ctrl-C to a child that shares the terminal, for the rest of this process's life. */
    public static void ignoreInterrupt() {
        Libc.C.signal(SIGINT, Pointer.createConstant(SIG_IGN));
    }
}
