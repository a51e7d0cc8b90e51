// MERP's v1model program with a clock that a test sets exactly: the low 32 bits of the destination MAC address.
#include <core.p4>
#define V1MODEL_VERSION 20200408
#include <v1model.p4>
#include "../../../../../p4src/shared/headers.p4"

bit<32> clock_ticks(in headers_t hdr, in standard_metadata_t std) {
    return (bit<32>) hdr.ethernet.destination;
}

#include "../../../../../p4src/v1model/pipeline.p4"
