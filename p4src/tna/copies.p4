const MirrorId_t COPY_SESSION = 1;

// Decides whether a copy for the controller is really made. The meter can drop only the copy.
control Copies(in headers_t hdr, inout copy_t copy, inout MirrorType_t mirror_type) {
    @name(".copy_meter") Meter<copy_t>(4, MeterType_t.PACKETS) copy_meter;

    @name(".skip_report") action skip_report() {
        copy = COPY_NONE;
    }

    // The chip cannot compare 48 bits. The sizes below a threshold are one prefix for each bit that is set in it.
    // FINs have a threshold of their own.
    @name(".unreported_sizes") table unreported_sizes {
        key = {
            hdr.merp.packet_type : exact @name("type");
            hdr.merp.size_bytes : lpm @name("size_bytes");
        }
        actions = { skip_report; @defaultonly NoAction; }
        const default_action = NoAction;
        size = 512;
    }

    apply {
        if (copy == COPY_REPORT) {
            unreported_sizes.apply();
        }
        if (copy != COPY_NONE) {
            bit<8> colour = copy_meter.execute(copy);
            if (colour != MeterColor_t.RED) {
                mirror_type = MIRROR_TO_CONTROLLER;
            }
        }
    }
}
