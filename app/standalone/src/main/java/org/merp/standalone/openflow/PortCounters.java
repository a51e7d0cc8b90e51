package org.merp.standalone.openflow;

import static org.merp.standalone.openflow.OpenFlowCodec.OF;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.projectfloodlight.openflow.protocol.OFErrorMsg;
import org.projectfloodlight.openflow.protocol.OFMessage;
import org.projectfloodlight.openflow.protocol.OFPortStatsEntry;
import org.projectfloodlight.openflow.protocol.OFPortStatsReply;
import org.projectfloodlight.openflow.protocol.OFStatsReplyFlags;
import org.projectfloodlight.openflow.types.OFPort;

/** Asks one switch what its ports have sent. One question is open at a time, so a slow switch gets fewer. */
final class PortCounters {
    /** What a switch gives for a counter that it lacks. */
    private static final long UNSUPPORTED = -1;

    private Map<Integer, Long> sentBytes = new HashMap<>();
    private Optional<OFMessage> open = Optional.empty();

    /** Empty while the last one is unanswered, and so for ever if it was refused. */
    Optional<OFMessage> request() {
        if (open.isPresent()) {
            return Optional.empty();
        }
        open = Optional.of(OF.buildPortStatsRequest().setPortNo(OFPort.ANY).build());
        return open;
    }

    boolean isRefusal(OFErrorMsg error) {
        return open.filter(request -> request.getXid() == error.getXid()).isPresent();
    }

    /** Returns the bytes by port, if this was the answer's last part. */
    Optional<Map<Integer, Long>> take(OFPortStatsReply reply) {
        for (OFPortStatsEntry port : reply.getEntries()) {
            if (port.getPortNo().getPortNumber() > 0 && port.getTxBytes().getValue() != UNSUPPORTED) {
                sentBytes.put(
                        port.getPortNo().getPortNumber(), port.getTxBytes().getValue());
            }
        }
        if (reply.getFlags().contains(OFStatsReplyFlags.REPLY_MORE)) {
            return Optional.empty();
        }
        Map<Integer, Long> whole = sentBytes;
        sentBytes = new HashMap<>();
        open = Optional.empty();
        return Optional.of(whole);
    }
}
