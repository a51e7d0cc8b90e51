// The port that MEMR chose for a flow, which takes precedence over the route.
control FlowPaths(in headers_t hdr, inout port_t out_port) {
    @name(".follow_path") action follow_path(port_t port) {
        out_port = port;
    }

    @name(".flow_paths") table flow_paths {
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
        flow_paths.apply();
    }
}
