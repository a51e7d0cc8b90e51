package org.merp.experiment.result;

/** What an experiment ran on. */
public enum Platform {
    SIMULATOR("simulator"),
    OPEN_VSWITCH("Open vSwitch"),
    BMV2("BMv2"),
    LINUX("Linux eBPF");

    private final String title;

    Platform(String title) {
        this.title = title;
    }

    /** The name that people and {@code summary.json} know it by. */
    public String title() {
        return title;
    }
}
