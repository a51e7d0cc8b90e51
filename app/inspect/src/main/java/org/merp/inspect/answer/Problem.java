package org.merp.inspect.answer;

/** Something that stops or spoils scheduling, and what to do about it. */
public final class Problem {
    /** A fixed word for programs, such as {@code not-enrolled}. */
    public String kind;

    /** The device, interface or host that has it. */
    public String subject;

    public String text;
    public String cure;

    public static Problem of(String kind, String subject, String text, String cure) {
        Problem problem = new Problem();
        problem.kind = kind;
        problem.subject = subject;
        problem.text = text;
        problem.cure = cure;
        return problem;
    }
}
