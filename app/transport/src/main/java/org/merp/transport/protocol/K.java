package org.merp.transport.protocol;

/** The sender's constants. */
final class K {
    static int TRICKLE = (int) get("trickle", 2);
    static int GROW = (int) get("grow", 1);
    static int SLACK = (int) get("slack", 2);
    static double LAZY = get("lazy", 0);
    static double SHORT = get("short", 1);
    static double QUEUED = get("queued", 1.5);
    static double PATIENCE = get("patience", 4);
    static double KEEP = get("keep", 0.25);
    static double OVERDUE = get("overdue", 1.25);
    static double MINPROBE = get("minprobe", 0.5);
    static double MAXPROBE = get("maxprobe", 2);
    static double SECOND = get("second", 0.5);

    private K() {}

    private static double get(String name, double value) {
        return Double.parseDouble(System.getProperty("k." + name, "" + value));
    }
}
