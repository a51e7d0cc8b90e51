// Picks a MERP packet's queue, and the DSCP that names the same queue to a link that is shaped outside the switch.
control Queues(inout headers_t hdr, in bit<8> rank, inout queue_t out_queue) {
    @name(".set_queue") action set_queue(queue_t queue, bit<6> dscp) {
        out_queue = queue;
        hdr.ipv4.dscp = dscp;
    }

    // A table and not code, so that a controller can try another mapping, such as the paper's, on the same program.
    @id(8549982) @name(".queues") table queues {
        key = {
            hdr.merp.packet_type : exact @name("type");
            hdr.merp.size_class : exact @name("size_class");
            rank : exact @name("rank");
        }
        actions = { set_queue; @defaultonly NoAction; }
        const default_action = NoAction;
        size = 256;
    }

    apply {
        queues.apply();
    }
}
