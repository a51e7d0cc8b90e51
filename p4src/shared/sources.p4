// Decides whether the controller should see a routed packet because of where it came from.
// `known_host` comes in false. It is the caller's, since clearing it here would cost BMv2 another table.
control Sources(in headers_t hdr, in kind_t kind, in port_t in_port, inout bool known_host, inout copy_t copy) {
    @name(".known_host") action mark_known() {
        known_host = true;
    }

    @name(".trunk") action mark_trunk() {}

    @name(".stranger") action mark_stranger() {
        copy = COPY_STRANGER;
    }

    // The hosts attached here. Only their reports are believed, and any other sender is news to the controller.
    @id(4261952) @name(".hosts") table hosts {
        key = {
            in_port : exact @name("port");
            hdr.ethernet.source : exact @name("mac");
            hdr.ipv4.source : exact @name("ip");
        }
        actions = { mark_known; @defaultonly NoAction; }
        const default_action = NoAction;
        size = MAX_HOSTS;
    }

    // Ports that lead to other switches. The first switch has already copied whatever comes in by one.
    @id(14635375) @name(".trunks") table trunks {
        key = { in_port : exact @name("port"); }
        actions = { mark_trunk; @defaultonly mark_stranger; }
        const default_action = mark_stranger;
        size = MAX_PORTS;
    }

    apply {
        hosts.apply();
        if (!known_host || kind == KIND_ARP) {
            trunks.apply();
        } else if (kind == KIND_FORWARD && hdr.merp.flags & FLAG_REPORT != 0) {
            copy = COPY_REPORT;
        }
    }
}
