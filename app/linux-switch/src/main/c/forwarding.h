// Steps 1 and 2 of p4src/v1model/pipeline.p4: where a packet goes, and whether the controller sees it.
#pragma once

#include "packet.h"

#define MICROS_PER_SECOND 1000000

// The CRC-32 of Ethernet, over the low `bytes` of `value` in network order. It takes four bits at a time.
static __always_inline __u32 crc32(__u32 crc, __u32 value, int bytes) {
    static const __u32 nibbles[16] = {0x00000000, 0x1db71064, 0x3b6e20c8, 0x26d930ac, 0x76dc4190, 0x6b6b51f4,
                                      0x4db26158, 0x5005713c, 0xedb88320, 0xf00f9344, 0xd6d6a3e8, 0xcb61b38c,
                                      0x9b64c2b0, 0x86d3d2d4, 0xa00ae278, 0xbdbdf21c};
#pragma unroll
    for (int i = bytes - 1; i >= 0; i--) {
        crc ^= value >> 8 * i & 0xff;
        crc = crc >> 4 ^ nibbles[crc & 15];
        crc = crc >> 4 ^ nibbles[crc & 15];
    }
    return crc;
}

static __always_inline __u32 spread(const struct spread_params *route, const struct metadata *meta) {
    __u32 hash = crc32(~0U, meta->flow.source_ip, 4);
    hash = crc32(hash, meta->flow.destination_ip, 4);
    hash = crc32(hash, meta->flow.source_port << 16 | meta->flow.destination_port, 4);
    hash = ~crc32(hash, meta->label, 1);
    const __u32 choice = (hash * route->salt >> 16) * route->count >> 16;
    return route->ports[choice / 4 % 8] >> choice % 4 * 8 & 0xff;
}

static __always_inline void choose_port(const struct headers *hdr, struct metadata *meta) {
    if (meta->kind == KIND_FORWARD) {
        const struct flow_paths_value *path = bpf_map_lookup_elem(&flow_paths, &meta->flow);
        if (path) {
            meta->out_port = path->follow_path.port;
        } else {
            const struct path_labels_value *labels = cell(&path_labels, 0);
            meta->label = labels ? MERP(hdr, URGENCY) & labels->use_labels.mask : 0;
        }
    }
    if (meta->out_port == NO_PORT) {
        const struct routes_value *route = cell(&routes, meta->flow.destination_ip);
        if (route) {
            meta->out_port = route->action == ACTION_SPREAD ? spread(&route->spread, meta) : route->forward.port;
        }
    }
}

// The control Sources.
static __always_inline __u32 copy_for_source(const struct headers *hdr, const struct metadata *meta) {
    const __u64 mac = get(hdr->ethernet, FIELD_ETHERNET_SOURCE);
    const struct hosts_key host = {.port = meta->in_port, .mac = {mac, mac >> 32}, .ip = meta->flow.source_ip};
    if (meta->kind == KIND_ARP || !bpf_map_lookup_elem(&hosts, &host)) {
        return cell(&trunks, meta->in_port) ? COPY_NONE : COPY_STRANGER;
    }
    return meta->kind == KIND_FORWARD && MERP(hdr, FLAGS) & FLAG_REPORT ? COPY_REPORT : COPY_NONE;
}

static __always_inline bool is_worth_reporting(const struct headers *hdr) {
    const struct report_threshold_value *least = cell(&report_threshold, 0);
    if (!least) {
        return true;
    }
    const struct report_from_params *from = &least->report_from;
    const __u32 *words = MERP(hdr, PACKET_TYPE) == TYPE_FIN ? from->fin_size_bytes : from->size_bytes;
    return MERP(hdr, SIZE_BYTES) >= ((__u64)words[1] << 32 | words[0]);
}

// A token bucket that counts what has been used, so that a cell of zeros is a full one.
static __always_inline bool meter_admits(__u32 reason) {
    struct meter *meter = cell(&copy_meter, reason);
    if (!meter || !meter->configured) {
        return true;
    }
    const __u64 now = bpf_ktime_get_ns() / 1000;
    bpf_spin_lock(&meter->lock);
    const __u64 elapsed = now > meter->seen_micros ? now - meter->seen_micros : 0;
    const __u64 regained = (elapsed < 0xffffffff ? elapsed : 0xffffffff) * meter->pir;
    const __u64 used = meter->used_micropackets > regained ? meter->used_micropackets - regained : 0;
    const bool admits = used + MICROS_PER_SECOND <= meter->pburst * MICROS_PER_SECOND;
    meter->used_micropackets = admits ? used + MICROS_PER_SECOND : used;
    meter->seen_micros += elapsed;
    bpf_spin_unlock(&meter->lock);
    return admits;
}

// A frame is dropped if it is larger than a jumbo frame, or the ring is full.
static __always_inline void send_to_controller(struct __sk_buff *skb, const struct metadata *meta) {
    struct packet_in *packet = cell(&scratch, 0);
    __u64 length = skb->len;
    barrier_var(length);
    if (packet && length >= ETHERNET_BYTES && length <= MAX_FRAME_BYTES &&
        bpf_skb_load_bytes(skb, 0, packet->frame, length) == 0) {
        packet->ingress_port = meta->in_port;
        packet->reason = meta->copy;
        bpf_ringbuf_output(&packet_ins, packet, offsetof(struct packet_in, frame) + length, 0);
    }
}

static __always_inline void tell_controller(struct __sk_buff *skb, const struct headers *hdr, struct metadata *meta) {
    if (meta->out_port == NO_PORT) {
        meta->copy = COPY_UNROUTED;
    } else if (meta->kind < KIND_ANSWER || MERP(hdr, HOPS) == 0) {
        meta->copy = copy_for_source(hdr, meta);
    }
    if (meta->copy == COPY_NONE || (meta->copy == COPY_REPORT && !is_worth_reporting(hdr))) {
        return;
    }
    if (meter_admits(meta->copy) && setting(SETTING_COPIES)) {
        send_to_controller(skb, meta);
    }
}
