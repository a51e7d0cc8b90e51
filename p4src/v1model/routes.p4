// Equal-cost routes. An entry holds its own ports, so a route changes in one write and needs no groups.
control Routes(in headers_t hdr, in bit<32> destination, in label_t label, inout port_t out_port) {
    @name(".forward") action forward(port_t port) {
        out_port = port;
    }

    // `ports` holds `count` ports of a byte each, the first in the lowest. The odd `salt` multiplies the hash: a CRC
    // is linear, so a salt that was merely hashed in would leave every switch splitting the flows in the same way.
    @name(".spread") action spread(bit<32> salt, bit<8> count, bit<256> ports) {
        bit<32> flow;
        hash(flow, HashAlgorithm.crc32, 32w0,
            { hdr.ipv4.source, destination, hdr.udp.source, hdr.udp.destination, label }, 64w0x100000000);
        bit<8> choice = (bit<8>) ((((flow * salt) >> 16) * (bit<32>) count) >> 16);
        out_port = (port_t) (bit<8>) (ports >> (choice << 3));
    }

    // An entry for each host, so that no packet has to wait for the controller.
    @name(".routes") table routes {
        key = { destination : exact @name("destination_ip"); }
        actions = { forward; spread; @defaultonly NoAction; }
        const default_action = NoAction;
        size = MAX_HOSTS;
    }

    apply {
        routes.apply();
    }
}
