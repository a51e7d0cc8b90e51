package org.merp.transport.protocol;

/** The sender's constants. */
final class K {
    static final int TRICKLE = (int) get("trickle", 2);
    static final int GROW = (int) get("grow", 1);
    static final int SLACK = (int) get("slack", 2);
    static final double LAZY = get("lazy", 0);
    static final double SHORT = get("short", 1);
    static final double QUEUED = get("queued", 1.5);
    static final double PATIENCE = get("patience", 4);
    static final double KEEP = get("keep", 0.25);
    static final double OVERDUE = get("overdue", 1.25);
    static final double MINPROBE = get("minprobe", 0.5);
    static final double MAXPROBE = get("maxprobe", 2);
    static final double SECOND = get("second", 0.5);

    private K() {}

    private static double get(String name, double value) {
        return Double.parseDouble(System.getProperty("k." + name, "" + value));
    }
}
