// The P4 program's tables, registers, meter and counters, under their own names, and what `merp switch` adds.
#pragma once

#include <linux/bpf.h>

#include <bpf/bpf_helpers.h>

#include "p4_definitions.h"

#define TABLE(name, entries)                                                                                           \
    struct {                                                                                                           \
        __uint(type, BPF_MAP_TYPE_HASH);                                                                               \
        __uint(map_flags, BPF_F_NO_PREALLOC);                                                                          \
        __uint(max_entries, entries);                                                                                  \
        __type(key, struct name##_key);                                                                                \
        __type(value, struct name##_value);                                                                            \
    } name SEC(".maps")

#define ARRAY(name, kind, cell, cells)                                                                                 \
    struct {                                                                                                           \
        __uint(type, kind);                                                                                            \
        __uint(max_entries, cells);                                                                                    \
        __type(key, __u32);                                                                                            \
        __type(value, cell);                                                                                           \
    } name SEC(".maps")

TABLE(path_labels, PATH_LABELS_SIZE);
TABLE(flow_paths, FLOW_PATHS_SIZE);
TABLE(routes, ROUTES_SIZE);
TABLE(hosts, HOSTS_SIZE);
TABLE(trunks, TRUNKS_SIZE);
TABLE(report_threshold, REPORT_THRESHOLD_SIZE);
TABLE(flow_rates, FLOW_RATES_SIZE);
TABLE(port_profiles, PORT_PROFILES_SIZE);
TABLE(queues, QUEUES_SIZE);

struct holder {
    __u32 strength;
    __u32 seen_ticks;
};

// The registers first_holders and second_holders. Processors share a lane, so the two have one lock.
struct lane {
    struct bpf_spin_lock lock;
    struct holder first;
    struct holder second;
};
ARRAY(holders, BPF_MAP_TYPE_ARRAY, struct lane, MAX_LANES);

struct virtual_queue {
    struct bpf_spin_lock lock;
    __u32 seen_ticks;
    __u64 backlog; // In 65536ths of a byte.
};
ARRAY(virtual_queues, BPF_MAP_TYPE_ARRAY, struct virtual_queue, MAX_PORTS);

// Only red is dropped, so the committed rate and burst are kept just to be read back.
struct meter {
    struct bpf_spin_lock lock;
    __u32 configured;
    __u64 cir, cburst, pir, pburst;
    __u64 used_micropackets;
    __u64 seen_micros;
};
ARRAY(copy_meter, BPF_MAP_TYPE_ARRAY, struct meter, COPY_METER_SIZE);

struct counter {
    __u64 packets, bytes;
};
ARRAY(port_rx, BPF_MAP_TYPE_ARRAY, struct counter, PORT_RX_SIZE);
ARRAY(port_tx, BPF_MAP_TYPE_ARRAY, struct counter, PORT_TX_SIZE);

// One word for each constant of the Java enum SwitchSettings.Word, in its order. The program reads only these.
enum setting { SETTING_COPIES, SETTING_EMULATED, SETTING_PACKET_CLOCK, SETTINGS = 16 };
ARRAY(settings, BPF_MAP_TYPE_ARRAY, __u64, SETTINGS);

// The rest of the cell is for the Java class SwitchPorts, which notes there what it must undo.
struct port {
    __u32 ifindex;
    __u32 notes[3];
};
ARRAY(ports, BPF_MAP_TYPE_ARRAY, struct port, CPU_PORT);

struct port_numbers_key {
    __u32 ifindex;
};
struct port_numbers_value {
    __u32 port;
};
TABLE(port_numbers, CPU_PORT);

#define MAX_FRAME_BYTES 9216

struct packet_in {
    __u16 ingress_port;
    __u16 reason;
    __u8 frame[MAX_FRAME_BYTES];
};
ARRAY(scratch, BPF_MAP_TYPE_PERCPU_ARRAY, struct packet_in, 1);

struct {
    __uint(type, BPF_MAP_TYPE_RINGBUF);
    __uint(max_entries, 1 << 20);
} packet_ins SEC(".maps");

static __always_inline void *cell(void *array, __u32 index) {
    return bpf_map_lookup_elem(array, &index);
}

static __always_inline __u64 setting(enum setting which) {
    const __u64 *value = cell(&settings, which);
    return value ? *value : 0;
}
