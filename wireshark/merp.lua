-- A Wireshark dissector for MERP version 1, on any UDP port.
--     wireshark -X lua_script:wireshark/merp.lua -o udp.try_heuristic_first:TRUE
-- Without that option, a port that Wireshark knows as another protocol's goes to that protocol.

local HEADER_BYTES = 60
local MAGIC = 0x4d525001
local SYN, DATA, FIRST_ANSWER, FINACK = 1, 2, 8, 12

local TYPES = {
    [1] = "SYN", [2] = "DATA", [3] = "DET", [4] = "FIN",
    [9] = "SYNACK", [10] = "DATAACK", [11] = "DETACK", [12] = "FINACK", [13] = "BOOST",
}
local RANKS = { [0] = "first", "second", "rest" }
local SIZE_CLASSES = { [0] = "long", "medium", "tiny", "short" }
local STATUSES = { [0] = "OK", "PENDING", "EXISTS", "BAD_NAME", "TOO_LARGE", "BUSY", "FAILED" }

local merp = Proto("merp", "MERP")
local all_fields = {}

local function declare(field)
    table.insert(all_fields, field)
    return field
end

local function at(offset, bytes, field)
    return { offset = offset, bytes = bytes, field = declare(field) }
end

local function flag(name, label, mask)
    return at(9, 1, ProtoField.bool("merp.flags." .. name, label, 8, nil, mask))
end

-- One bit has two meanings. In DATA and FINACK it says that a whole flow is in one packet.
local ADVICE = flag("advice", "Advice", 0x10)
local WHOLE = flag("whole", "Whole flow", 0x10)

local START = {
    at(3, 1, ProtoField.uint8("merp.version", "Version")),
    at(4, 4, ProtoField.uint32("merp.id", "Transfer id", base.HEX)),
    at(8, 1, ProtoField.uint8("merp.type", "Type", base.DEC, TYPES)),
    at(9, 1, ProtoField.uint8("merp.size_class", "Size class", base.DEC, SIZE_CLASSES, 0xc0)),
    flag("no_ack", "No acknowledgement", 0x20),
    ADVICE,
    flag("abandon", "Abandon", 0x08),
    flag("report", "Report", 0x04),
    flag("release", "Release", 0x02),
    flag("claim", "Claim", 0x01),
    at(10, 1, ProtoField.bool("merp.markable", "Markable", 8, nil, 0x80)),
    at(10, 1, ProtoField.bool("merp.marked", "Marked as congested", 8, nil, 0x40)),
    at(10, 1, ProtoField.uint8("merp.rank", "Rank", base.DEC, RANKS, 0x3f)),
    at(11, 1, ProtoField.uint8("merp.hops", "Hops")),
    at(12, 4, ProtoField.int32("merp.urgency", "Urgency")),
    at(15, 1, ProtoField.uint8("merp.label", "Label")),
    at(16, 4, ProtoField.uint32("merp.asr", "asr (kbit/s)")),
    at(20, 4, ProtoField.uint32("merp.esr", "esr (kbit/s)")),
    at(24, 4, ProtoField.uint32("merp.theta", "Theta (kbit/s)")),
}
local FROM_SENDER = {
    at(28, 6, ProtoField.uint64("merp.size", "Size (bytes)")),
    at(34, 6, ProtoField.uint64("merp.remaining", "Remaining (bytes)")),
}
local FROM_RECEIVER = {
    at(28, 4, ProtoField.uint32("merp.cumulative", "Cumulative acknowledgement")),
    at(32, 4, ProtoField.uint32("merp.selective", "Selective acknowledgements", base.HEX)),
    at(36, 2, ProtoField.uint16("merp.window", "Window (segments)")),
    at(38, 2, ProtoField.uint16("merp.status", "Status", base.DEC, STATUSES)),
}
local FINISH = {
    at(40, 6, ProtoField.uint64("merp.age", "Age (ns)")),
    at(46, 2, ProtoField.uint16("merp.segment", "Segment size (bytes)")),
    at(48, 4, ProtoField.uint32("merp.deadline", "Deadline (us, 0 for none)")),
    at(52, 4, ProtoField.uint32("merp.seq", "Sequence")),
    at(56, 4, ProtoField.uint32("merp.check", "CRC-32C (not verified)", base.HEX)),
}
local NAME = declare(ProtoField.string("merp.name", "Name"))
local PAYLOAD = declare(ProtoField.bytes("merp.data", "Data"))
merp.fields = all_fields

-- What follows the header is this many bytes of data at most, and then a name.
local function add_payload(tree, datagram, data_bytes)
    local name_at = math.min(HEADER_BYTES + data_bytes, datagram:len())
    if name_at > HEADER_BYTES then
        tree:add(PAYLOAD, datagram(HEADER_BYTES, name_at - HEADER_BYTES))
    end
    if name_at < datagram:len() then
        tree:add_packet_field(NAME, datagram(name_at), ENC_UTF_8)
    end
end

-- Returns whether the datagram is MERP's.
local function dissect(datagram, info, root)
    if datagram:len() < HEADER_BYTES or datagram(0, 4):uint() ~= MAGIC then
        return false
    end
    local code = datagram(8, 1):uint()
    local may_be_whole = code == DATA or code == FINACK
    local whole = may_be_whole and datagram(9, 1):bitfield(3, 1) == 1
    local tree = root:add(merp, datagram())
    for _, part in ipairs({ START, code >= FIRST_ANSWER and FROM_RECEIVER or FROM_SENDER, FINISH }) do
        for _, place in ipairs(part) do
            local field = (place == ADVICE and may_be_whole) and WHOLE.field or place.field
            tree:add(field, datagram(place.offset, place.bytes))
        end
    end
    if datagram:len() > HEADER_BYTES then
        if code == SYN then
            add_payload(tree, datagram, 0)
        elseif code == DATA then
            add_payload(tree, datagram, whole and datagram(28, 6):uint64():tonumber() or datagram:len())
        end
    end
    local rank = RANKS[datagram(10, 1):bitfield(2, 6)] or "rest"
    local mark = datagram(10, 1):bitfield(1, 1) == 1 and " marked" or ""
    info.cols.protocol = "MERP"
    info.cols.info = string.format("%s seq=%.0f rank=%s asr=%.0f esr=%.0f%s", TYPES[code] or ("type " .. code),
        datagram(52, 4):uint(), rank, datagram(16, 4):uint(), datagram(20, 4):uint(), whole and " whole" or mark)
    return true
end

-- "Decode As" is for a port that Wireshark gives to another protocol before it tries heuristics.
function merp.dissector(datagram, info, root)
    return dissect(datagram, info, root) and datagram:len() or 0
end

merp:register_heuristic("udp", dissect)
DissectorTable.get("udp.port"):add_for_decode_as(merp)
