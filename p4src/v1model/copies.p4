const bit<32> COPY_SESSION = 1;

// Sends the controller a packet as it arrived. The meter can drop only the copy.
control Copies(in headers_t hdr, inout metadata_t meta, in port_t in_port) {
    @name(".copy_meter") meter<copy_t>(4, MeterType.packets) copy_meter;

    // The flows that the controller knows must be heard to end, so the threshold for FINs rises later.
    @name(".report_from") action report_from(bit<48> size_bytes, bit<48> fin_size_bytes) {
        if (hdr.merp.size_bytes < (hdr.merp.packet_type == TYPE_FIN ? fin_size_bytes : size_bytes)) {
            meta.copy = COPY_NONE;
        }
    }

    // A controller that falls behind stops hearing of short flows. It sets the default action; there are no entries.
    @name(".report_threshold") table report_threshold {
        actions = { report_from; }
        default_action = report_from(0, 0);
    }

    apply {
        if (meta.copy == COPY_REPORT) {
            report_threshold.apply();
        }
        if (meta.copy != COPY_NONE) {
            bit<2> colour;
            copy_meter.execute_meter(meta.copy, colour);
            if (colour != V1MODEL_METER_COLOR_RED) {
                meta.in_port = in_port;
                clone_preserving_field_list(CloneType.I2E, COPY_SESSION, KEPT_IN_COPIES);
            }
        }
    }
}
