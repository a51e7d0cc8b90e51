// MERP for BMv2's simple_switch_grpc. docs/p4.md describes the tables.
#include <core.p4>
#define V1MODEL_VERSION 20200408
#include <v1model.p4>
#include "../shared/headers.p4"

// Microseconds.
bit<32> clock_ticks(in headers_t hdr, in standard_metadata_t std) {
    return (bit<32>) std.ingress_global_timestamp;
}

#include "pipeline.p4"
