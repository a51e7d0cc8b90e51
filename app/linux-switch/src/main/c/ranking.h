// Steps 3 and 4 of p4src/v1model/pipeline.p4: a sender's packet is capped, ranked and marked, and gets its queue.
#pragma once

#include "packet.h"

// The clock cannot be read under a lock. So another processor may have stored a later time, by up to this much.
#define MOST_SKEW_TICKS 65536U

#define LOWER(hdr, name, most) SET_MERP(hdr, name, lesser(MERP(hdr, name), most))

static __always_inline __u32 lesser(__u32 a, __u32 b) {
    return a < b ? a : b;
}

static __always_inline __u32 ticks_since(__u32 seen, __u32 now) {
    return seen - now < MOST_SKEW_TICKS ? 0 : now - seen;
}

// Microseconds. Tests that need exact times take it from the destination MAC address, as they do on BMv2.
static __always_inline __u32 clock_ticks(const struct headers *hdr) {
    return setting(SETTING_PACKET_CLOCK) ? get(hdr->ethernet, FIELD_ETHERNET_DESTINATION) : bpf_ktime_get_ns() / 1000;
}

// The control FlowRates. The two actions' parameters begin alike.
static __always_inline void cap_rates(struct headers *hdr, const struct metadata *meta, __u32 frame_bytes) {
    struct flow_rates_value *rule = bpf_map_lookup_elem(&flow_rates, &meta->flow);
    if (!rule) {
        return;
    }
    __sync_fetch_and_add(&rule->packets, 1);
    __sync_fetch_and_add(&rule->bytes, frame_bytes);
    LOWER(hdr, ASR_KBPS, rule->cap_rates.asr_kbps);
    LOWER(hdr, ESR_KBPS, rule->cap_rates.esr_kbps);
    if (rule->action == ACTION_CAP_AND_ORDER) {
        SET_MERP(hdr, URGENCY, (rule->cap_and_order.urgency & ~0xffU) | (MERP(hdr, URGENCY) & 0xff));
    }
}

static __always_inline bool beats(const struct holder *mine, const struct holder *held, __u32 hold_ticks) {
    return mine->strength >= held->strength || ticks_since(held->seen_ticks, mine->seen_ticks) > hold_ticks;
}

// The control Holders.
static __always_inline __u32 ask_holders(const struct headers *hdr, __u32 port,
                                         const struct set_profile_params *profile, __u32 now) {
    const __u32 urgency = MERP(hdr, URGENCY);
    struct lane *lane = cell(&holders, port * (MAX_LANES / MAX_PORTS) + (urgency & profile->lane_mask & 7));
    if (!lane) {
        return RANK_FIRST;
    }
    const struct holder mine = {.strength = urgency ^ LEAST_URGENT, .seen_ticks = now};
    const struct holder nobody = {};
    // A flow that lost upstream cannot fill this link, so it must not hold others back.
    const bool claims = MERP(hdr, RANK) == RANK_FIRST && MERP(hdr, FLAGS) & FLAG_CLAIM;
    __u32 rank = RANK_REST;
    bpf_spin_lock(&lane->lock);
    if (beats(&mine, &lane->first, profile->first_hold_ticks)) {
        rank = claims ? RANK_FIRST : RANK_PASSING;
        if (claims) {
            lane->first = MERP(hdr, FLAGS) & FLAG_RELEASE ? nobody : mine;
        }
    } else if (beats(&mine, &lane->second, profile->second_hold_ticks)) {
        rank = RANK_SECOND;
        lane->second = mine;
    }
    bpf_spin_unlock(&lane->lock);
    return rank;
}

// The control VirtualQueues.
static __always_inline void mark(struct headers *hdr, __u32 port, const struct set_profile_params *profile, __u32 now) {
    struct virtual_queue *queue = cell(&virtual_queues, port);
    if (!queue) {
        return;
    }
    const __u64 depth = (__u64)profile->mark_depth << 16;
    const __u64 size = (get(hdr->udp, FIELD_UDP_LENGTH) + IPV4_BYTES) << 16;
    bpf_spin_lock(&queue->lock);
    const __u64 drained = (__u64)ticks_since(queue->seen_ticks, now) * profile->mark_drain;
    const __u64 ahead = queue->backlog > drained ? queue->backlog - drained : 0;
    // A real queue would drop the excess, so it must not be remembered.
    queue->backlog = ahead + size < 4 * depth ? ahead + size : 4 * depth;
    queue->seen_ticks = now;
    bpf_spin_unlock(&queue->lock);
    if (ahead > depth) {
        SET_MERP(hdr, RANK, MERP(hdr, RANK) | MARKED);
    }
}

// The controls RankPacket and FastPath.
static __always_inline void rank_packet(struct headers *hdr, struct metadata *meta, __u32 frame_bytes) {
    // A port without a profile limits and marks nothing.
    static const struct set_profile_params unlimited = {0, 0, ~0U, ~0U, ~0U, ~0U, ~0U, ~0U, 0};
    if (MERP(hdr, HOPS) == 0) {
        cap_rates(hdr, meta, frame_bytes);
    }
    const struct port_profiles_value *entry = cell(&port_profiles, meta->out_port);
    const struct set_profile_params *profile = entry ? &entry->set_profile : &unlimited;
    const __u32 type = MERP(hdr, PACKET_TYPE);
    if (MERP(hdr, RANK) < MARKABLE && type != TYPE_FIN) {
        meta->rank = ask_holders(hdr, meta->out_port, profile, clock_ticks(hdr));
    } else if (MERP(hdr, RANK) >= MARKABLE && type == TYPE_DATA) {
        mark(hdr, meta->out_port, profile, clock_ticks(hdr));
    }
    __u32 asr = profile->first_kbps;
    if (meta->rank == RANK_REST) {
        asr = profile->rest_kbps;
        SET_MERP(hdr, RANK, RANK_REST);
    } else if (meta->rank == RANK_SECOND) {
        asr = profile->second_kbps;
        SET_MERP(hdr, RANK, MERP(hdr, RANK) == RANK_FIRST ? RANK_SECOND : MERP(hdr, RANK));
    }
    SET_MERP(hdr, HOPS, lesser(MERP(hdr, HOPS) + 1, 0xff));
    LOWER(hdr, ASR_KBPS, asr);
    LOWER(hdr, THETA_KBPS, profile->theta_kbps);
}

// The control Queues.
static __always_inline void choose_queue(struct headers *hdr, struct metadata *meta) {
    const struct queues_key key = {
        .type = MERP(hdr, PACKET_TYPE), .size_class = MERP(hdr, SIZE_CLASS), .rank = meta->rank};
    const struct queues_value *entry = bpf_map_lookup_elem(&queues, &key);
    if (entry) {
        meta->queue = entry->set_queue.queue;
        set(hdr->ipv4, FIELD_IPV4_DSCP, entry->set_queue.dscp);
    }
}
