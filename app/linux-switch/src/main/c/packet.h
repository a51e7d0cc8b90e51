// A packet's headers and metadata: the parser, the checksums and the deparser of the P4 program.
#pragma once

#include <stdbool.h>

#include "maps.h"

#include <bpf/bpf_endian.h>

// The first bytes of a frame, as they are on the wire. ARP takes the place of IPv4 and UDP.
struct headers {
    __u8 ethernet[ETHERNET_BYTES];
    __u8 ipv4[IPV4_BYTES];
    __u8 udp[UDP_BYTES];
    __u8 merp[MERP_BYTES];
};

struct metadata {
    __u32 kind;
    __u32 in_port;
    __u32 out_port;
    __u32 label;
    __u32 copy;
    __u32 rank;
    __u32 queue;
    // Zero where the packet has no such field.
    struct flow_paths_key flow;
};

// The field lies in whole bytes, or within one.
static __always_inline __u64 get(const __u8 *header, int offset, int width) {
    const int bytes = (width + 7) / 8;
    __u64 value = 0;
#pragma unroll
    for (int i = 0; i < bytes; i++) {
        value = value << 8 | header[offset / 8 + i];
    }
    return value >> (bytes * 8 - offset % 8 - width) & ((1ULL << width) - 1);
}

static __always_inline void set(__u8 *header, int offset, int width, __u32 value) {
    if (width < 8) {
        const int shift = 8 - offset % 8 - width;
        header[offset / 8] = (header[offset / 8] & ~(((1 << width) - 1) << shift)) | value << shift;
        return;
    }
#pragma unroll
    for (int i = 0; i < width / 8; i++) {
        header[offset / 8 + i] = value >> (width - 8 - 8 * i);
    }
}

#define BYTE_OF(offset, width) ((offset) / 8)
#define OFFSET(field) BYTE_OF(field)
#define MERP(hdr, name) get((hdr)->merp, FIELD_MERP_##name)
#define SET_MERP(hdr, name, value) set((hdr)->merp, FIELD_MERP_##name, value)

static __always_inline void parse_ipv4(const struct headers *hdr, __u32 length, struct metadata *meta) {
    const __u32 protocol = get(hdr->ipv4, FIELD_IPV4_PROTOCOL);
    meta->kind = KIND_IPV4;
    meta->flow.source_ip = get(hdr->ipv4, FIELD_IPV4_SOURCE);
    meta->flow.destination_ip = get(hdr->ipv4, FIELD_IPV4_DESTINATION);
    if (get(hdr->ipv4, FIELD_IPV4_VERSION_IHL) != IPV4_NO_OPTIONS ||
        get(hdr->ipv4, FIELD_IPV4_FRAGMENT) & IPV4_FRAGMENT_BITS ||
        (protocol != PROTOCOL_UDP && protocol != PROTOCOL_TCP) || length < offsetof(struct headers, merp)) {
        return;
    }
    meta->flow.source_port = get(hdr->udp, FIELD_UDP_SOURCE);
    meta->flow.destination_port = get(hdr->udp, FIELD_UDP_DESTINATION);
    if (protocol != PROTOCOL_UDP || get(hdr->udp, FIELD_UDP_LENGTH) <= UDP_LENGTH_BELOW_MERP ||
        length < sizeof(struct headers) || MERP(hdr, MAGIC) != MERP_MAGIC) {
        return;
    }
    const __u32 type = MERP(hdr, PACKET_TYPE);
    if (type >= TYPE_SYN && type <= TYPE_FIN) {
        meta->kind = KIND_FORWARD;
    } else if (type >= TYPE_SYNACK && type <= TYPE_BOOST) {
        meta->kind = KIND_ANSWER;
    }
}

// A frame that ends early keeps the kind that it had reached. `hdr` comes in as zeros.
static __always_inline void parse(struct __sk_buff *skb, struct headers *hdr, struct metadata *meta) {
    __u64 length = skb->len;
    barrier_var(length);
    if (length > sizeof(*hdr)) {
        length = sizeof(*hdr);
    }
    barrier_var(length);
    // The kernel has taken a VLAN tag out of the frame. To the P4 program it is an unknown EtherType.
    if (length < ETHERNET_BYTES || skb->vlan_present || bpf_skb_load_bytes(skb, 0, hdr, length) < 0) {
        return;
    }
    const __u32 ethertype = get(hdr->ethernet, FIELD_ETHERNET_ETHERTYPE);
    if (ethertype == ETHERTYPE_LLDP || ethertype == ETHERTYPE_BDDP) {
        meta->kind = KIND_PROBE;
    } else if (ethertype == ETHERTYPE_ARP && length >= ETHERNET_BYTES + ARP_BYTES) {
        meta->kind = KIND_ARP;
        meta->flow.destination_ip = get((const __u8 *)hdr + ETHERNET_BYTES, FIELD_ARP_TARGET);
    } else if (ethertype == ETHERTYPE_IPV4 && length >= ETHERNET_BYTES + IPV4_BYTES) {
        parse_ipv4(hdr, length, meta);
    }
}

// Switches rewrite the MERP header from its rank to its theta. The range starts at the type, to be whole words.
#define REWRITTEN_AT OFFSET(FIELD_MERP_PACKET_TYPE)
#define REWRITTEN_BYTES (OFFSET(FIELD_MERP_SIZE_BYTES) - REWRITTEN_AT)

// What a switch may change, as it arrived.
struct original {
    __u32 merp[REWRITTEN_BYTES / 4];
    __u32 dscp;
};

static __always_inline void remember(const struct headers *hdr, struct original *old) {
    __builtin_memcpy(old->merp, hdr->merp + REWRITTEN_AT, REWRITTEN_BYTES);
    old->dscp = get(hdr->ipv4, FIELD_IPV4_DSCP);
}

// Writes the headers back. Checksums are updated incrementally (RFC 1624), so one that was wrong stays wrong.
static __always_inline bool deparse(struct __sk_buff *skb, struct headers *hdr, struct original *old) {
    __u32 sum = (get(hdr->ipv4, FIELD_IPV4_CHECKSUM) ^ 0xffff) + ((old->dscp << 2) ^ 0xffff) +
                (get(hdr->ipv4, FIELD_IPV4_DSCP) << 2);
    sum = (sum & 0xffff) + (sum >> 16);
    set(hdr->ipv4, FIELD_IPV4_CHECKSUM, ~(sum + (sum >> 16)));
    if (bpf_skb_store_bytes(skb, 0, hdr, offsetof(struct headers, merp) + REWRITTEN_AT + REWRITTEN_BYTES, 0) < 0) {
        return false;
    }
    // The kernel does UDP's, since it knows whether the sender has left that to a network card. Zero stays zero.
    __u32 rewritten[REWRITTEN_BYTES / 4];
    __builtin_memcpy(rewritten, hdr->merp + REWRITTEN_AT, REWRITTEN_BYTES);
    const __s64 change = bpf_csum_diff(old->merp, REWRITTEN_BYTES, rewritten, REWRITTEN_BYTES, 0);
    const __u32 checksum_at = offsetof(struct headers, udp) + OFFSET(FIELD_UDP_CHECKSUM);
    return bpf_l4_csum_replace(skb, checksum_at, 0, change, BPF_F_MARK_MANGLED_0) == 0;
}
