// MERP's switch program for the ingress hook of tc. It is a translation of p4src/v1model, control for control, and
// that program is the definition: tests send both the same packets. scripts/compile-ebpf builds it.
#include <linux/pkt_cls.h>

#include "forwarding.h"
#include "ranking.h"

#define HIGH_QUEUE 3

// The HTB class that the Java class LinkQueues makes for the high queue. The middle and low ones follow it.
#define HIGH_CLASS 0x10010

static __always_inline void count(void *counters, __u32 port, __u32 bytes) {
    struct counter *counter = cell(counters, port);
    if (counter) {
        __sync_fetch_and_add(&counter->packets, 1);
        __sync_fetch_and_add(&counter->bytes, bytes);
    }
}

static __always_inline int transmit(struct __sk_buff *skb, const struct metadata *meta) {
    const struct port *port = cell(&ports, meta->out_port);
    if (!port || !port->ifindex || meta->queue > HIGH_QUEUE) {
        return TC_ACT_SHOT;
    }
    count(&port_tx, meta->out_port, skb->len);
    // Without a class, the link's own filters choose one.
    skb->priority = meta->queue ? HIGH_CLASS + HIGH_QUEUE - meta->queue : 0;
    // A packet from a veth still counts against its sender's socket. A clone does not, as after a real cable.
    // That matters to TCP, which sends less while its packets are queued. MERP is spared the copy.
    if (skb->sk && meta->kind < KIND_ANSWER && setting(SETTING_EMULATED)) {
        bpf_clone_redirect(skb, port->ifindex, 0);
        return TC_ACT_STOLEN;
    }
    return (int)bpf_redirect(port->ifindex, 0);
}

SEC("tc")
int merp_ingress(struct __sk_buff *skb) {
    const struct port_numbers_value *in = cell(&port_numbers, skb->ifindex);
    if (!in) {
        return TC_ACT_SHOT;
    }
    struct headers hdr __attribute__((aligned(8))) = {};
    struct metadata meta = {.in_port = in->port, .out_port = NO_PORT};
    count(&port_rx, meta.in_port, skb->len);
    parse(skb, &hdr, &meta);
    if (meta.kind == KIND_PROBE) {
        send_to_controller(skb, &meta);
    }
    if (meta.kind < KIND_ARP) {
        return TC_ACT_SHOT;
    }

    choose_port(&hdr, &meta);
    tell_controller(skb, &hdr, &meta);
    if (meta.out_port == NO_PORT || meta.out_port == meta.in_port) {
        return TC_ACT_SHOT;
    }
    if (meta.kind >= KIND_ANSWER) {
        struct original old;
        remember(&hdr, &old);
        if (meta.kind == KIND_FORWARD) {
            rank_packet(&hdr, &meta, skb->len);
        }
        choose_queue(&hdr, &meta);
        if (!deparse(skb, &hdr, &old)) {
            return TC_ACT_SHOT;
        }
    }
    return transmit(skb, &meta);
}

char licence[] SEC("license") = "Apache-2.0";
