// The yardstick of `merp bench switch`: the least that a forwarder at tc can do. It looks at nothing.
#include <linux/bpf.h>

#include <bpf/bpf_helpers.h>

// The bench gives each forwarder's output the interface index after its input's.
SEC("tc")
int minimal(struct __sk_buff *skb) {
    return (int)bpf_redirect(skb->ifindex + 1, 0);
}

char licence[] SEC("license") = "Apache-2.0";
