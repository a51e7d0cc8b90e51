// The port that MEMR chose for a flow, which takes precedence over the route, and the sender's own say in the route.
control FlowPaths(in headers_t hdr, inout port_t out_port, inout label_t label) {
    @name(".use_labels") action use_labels(label_t mask) {
        label = hdr.merp.urgency[7:0] & mask;
    }

    // Has no entries: the controller sets its default action. A mask of zero is plain ECMP.
    @id(11472158) @name(".path_labels") table path_labels {
        actions = { use_labels; }
        default_action = use_labels(0);
    }

    @name(".follow_path") action follow_path(port_t port) {
        out_port = port;
    }

    // Hashing may put two long flows on one link while another is idle. An entry here moves one of them.
    @id(12538036) @name(".flow_paths") table flow_paths {
        key = {
            hdr.ipv4.source : exact @name("source_ip");
            hdr.ipv4.destination : exact @name("destination_ip");
            hdr.udp.source : exact @name("source_port");
            hdr.udp.destination : exact @name("destination_port");
        }
        actions = { follow_path; @defaultonly NoAction; }
        const default_action = NoAction;
        size = MAX_FLOWS;
    }

    apply {
        if (!flow_paths.apply().hit) {
            path_labels.apply();
        }
    }
}
