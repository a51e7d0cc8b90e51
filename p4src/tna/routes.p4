const bit<32> MAX_ROUTE_PORTS = 32;

// Equal-cost routes. The resilient selector is not linear, which lets a salt make the switches choose independently.
control Routes(in headers_t hdr, in bit<32> destination, in label_t label, inout port_t out_port) {
    bit<32> switch_salt;
    Hash<bit<51>>(HashAlgorithm_t.CRC64) flow_hash;
    @name(".next_hops") ActionProfile(MAX_HOSTS) next_hops;
    @name(".groups") ActionSelector(next_hops, flow_hash, SelectorMode_t.RESILIENT, MAX_ROUTE_PORTS, MAX_PORTS) groups;

    @name(".set_salt") action set_salt(bit<32> salt) {
        switch_salt = salt;
    }

    @name(".salts") table salts {
        actions = { set_salt; }
        default_action = set_salt(0);
    }

    @name(".forward") action forward(port_t port) {
        out_port = port;
    }

    @id(4430633) @name(".routes") table routes {
        key = {
            destination : exact @name("destination_ip");
            switch_salt : selector;
            hdr.ipv4.source : selector;
            hdr.ipv4.destination : selector;
            hdr.udp.source : selector;
            hdr.udp.destination : selector;
            label : selector;
        }
        actions = { forward; @defaultonly NoAction; }
        const default_action = NoAction;
        implementation = groups;
        size = MAX_HOSTS;
    }

    apply {
        salts.apply();
        if (out_port == NO_PORT) {
            routes.apply();
        }
    }
}
