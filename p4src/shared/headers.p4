// Fields that no switch reads are lumped together, since a software switch pays for every field that it parses.

typedef bit<9> port_t;
const port_t NO_PORT = 511;

const bit<32> MAX_FLOWS = 12000;
const bit<32> MAX_HOSTS = 4096;
const bit<32> MAX_PORTS = 512;

// The low byte of the urgency. A sender changes it to move its flow to another path, or another lane of a fast link.
typedef bit<8> label_t;

// A link that is several times as fast as a host's has that many pairs of holders.
typedef bit<3> lane_t;
typedef bit<12> port_lane_t;
const bit<32> MAX_LANES = 4096;

const bit<16> ETHERTYPE_IPV4 = 0x0800;
const bit<16> ETHERTYPE_ARP = 0x0806;
const bit<16> ETHERTYPE_LLDP = 0x88cc;
const bit<16> ETHERTYPE_BDDP = 0x8942; // ONOS's broadcast form of LLDP

const bit<8> IPV4_NO_OPTIONS = 0x45;
const bit<16> IPV4_FRAGMENT_BITS = 0x3fff;
const bit<8> PROTOCOL_TCP = 6;
const bit<8> PROTOCOL_UDP = 17;

const bit<16> UDP_LENGTH_BELOW_MERP = 8 + 60 - 1;
const bit<32> MERP_MAGIC = 0x4d525001; // "MRP" and version 1

const bit<8> TYPE_SYN = 1;
const bit<8> TYPE_DATA = 2;
const bit<8> TYPE_FIN = 4;
const bit<8> TYPE_SYNACK = 9;
const bit<8> TYPE_BOOST = 13;

const bit<6> FLAG_CLAIM = 1;
const bit<6> FLAG_RELEASE = 2;
const bit<6> FLAG_REPORT = 4;

// Registers start at zero, so holders keep an urgency in reverse order: XOR with this gives an unsigned strength.
const bit<32> LEAST_URGENT = 0x7fffffff;

const bit<8> RANK_FIRST = 0;
const bit<8> RANK_SECOND = 1;
const bit<8> RANK_REST = 2;
const bit<8> RANK_PASSING = 3; // First, without taking the holder. Only the queue table sees it.

// The top of the rank byte. A markable packet is never ranked, so in every other the byte is just its rank.
const bit<8> MARKABLE = 0x80;
const bit<8> MARKED = 0x40;

// When a port marks. The depth is in bytes on BMv2 and in cells on Tofino, which has no use for the drain.
struct marking_t {
    bit<32> depth;
    bit<32> drain; // 65536ths of a byte a tick
}

@controller_header("packet_in")
header packet_in_t {
    bit<16> ingress_port;
    bit<8> reason; // a copy_t
}

@controller_header("packet_out")
header packet_out_t {
    bit<16> egress_port;
}

header ethernet_t {
    bit<48> destination;
    bit<48> source;
    bit<16> ethertype;
}

header arp_t {
    bit<192> before_target;
    bit<32> target;
}

header ipv4_t {
    bit<8> version_ihl;
    bit<6> dscp;
    bit<2> ecn;
    bit<32> length_id;
    bit<16> fragment;
    bit<8> ttl;
    bit<8> protocol;
    bit<16> checksum;
    bit<32> source;
    bit<32> destination;
}

// Also the first eight bytes of TCP, of which only the ports are read.
header udp_t {
    bit<16> source;
    bit<16> destination;
    bit<16> length;
    bit<16> checksum;
}

header merp_t {
    bit<32> magic;
    bit<32> transfer_id;
    bit<8> packet_type;
    bit<2> size_class;
    bit<6> flags;
    bit<8> rank;
    bit<8> hops;
    bit<32> urgency;
    bit<32> asr_kbps;
    bit<32> esr_kbps;
    bit<32> theta_kbps;
    bit<48> size_bytes;
    bit<208> end_to_end;
}

struct headers_t {
    packet_out_t packet_out;
    packet_in_t packet_in;
    ethernet_t ethernet;
    arp_t arp;
    ipv4_t ipv4;
    udp_t udp;
    merp_t merp;
}

// What the parser found. A header that is valid may still be someone else's bytes, so controls go by this.
typedef bit<8> kind_t;
const kind_t KIND_UNKNOWN = 0;
const kind_t KIND_PACKET_OUT = 1;
const kind_t KIND_PROBE = 2;
const kind_t KIND_ARP = 3; // This and later kinds are routed.
const kind_t KIND_IPV4 = 4;
const kind_t KIND_ANSWER = 5; // This and the next are MERP.
const kind_t KIND_FORWARD = 6;

// Why the controller gets a copy of a packet. Each reason has its own cell of the copy meter.
typedef bit<8> copy_t;
const copy_t COPY_NONE = 0; // In a packet-in: a probe, which is not metered.
const copy_t COPY_REPORT = 1;
const copy_t COPY_STRANGER = 2;
const copy_t COPY_UNROUTED = 3;

// Queue 0 is for everything but MERP, whose queues the controller numbers.
typedef bit<3> queue_t;
