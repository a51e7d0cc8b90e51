package org.merp.linuxswitch.kernel;

/** The words of the map {@code settings}: what a switch knows besides its tables. They outlive its process. */
@SuppressWarnings("EnumOrdinal") // The order is the map's layout.
public record SwitchSettings(BpfMap map) {
    /** The first three are {@code enum setting} in {@code maps.h}. New ones go last. */
    public enum Word {
        /** 1 if the clone session exists. */
        COPIES,
        EMULATED,
        PACKET_CLOCK,
        /** A digest of the P4Info, which decides what the tables' bytes mean. */
        LAYOUT,
        DEVICE_ID,
        /** 1 once a controller has set the pipeline. */
        HAS_PIPELINE,
        COOKIE,
        /** Of the clone session's replica. */
        COPY_INSTANCE
    }

    public long get(Word word) {
        return map.get(word.ordinal()).getLong();
    }

    public void set(Word word, long value) {
        map.put(word.ordinal(), map.newValue().putLong(value));
    }
}
