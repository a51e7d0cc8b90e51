package org.merp.standalone.openflow;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.ByteToMessageDecoder;
import io.netty.handler.codec.CorruptedFrameException;
import java.util.List;
import java.util.Objects;
import org.projectfloodlight.openflow.exceptions.OFParseError;
import org.projectfloodlight.openflow.protocol.OFFactories;
import org.projectfloodlight.openflow.protocol.OFFactory;
import org.projectfloodlight.openflow.protocol.OFMessage;
import org.projectfloodlight.openflow.protocol.OFVersion;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** OpenFlow messages to and from a byte stream. A message that cannot be read is skipped, unless it is the first. */
final class OpenFlowCodec extends ByteToMessageDecoder {
    static final OFFactory OF = OFFactories.getFactory(OFVersion.OF_13);

    private static final Logger LOG = LoggerFactory.getLogger(OpenFlowCodec.class);
    private static final int HEADER_BYTES = 8;

    private boolean greeted;
    private boolean warned;

    static ByteBuf encode(List<OFMessage> messages) {
        ByteBuf out = Unpooled.buffer();
        messages.forEach(message -> message.writeTo(out));
        return out;
    }

    @Override
    protected void decode(ChannelHandlerContext context, ByteBuf in, List<Object> out) {
        if (in.readableBytes() < HEADER_BYTES) {
            return;
        }
        int type = in.getUnsignedByte(in.readerIndex() + 1);
        int length = in.getUnsignedShort(in.readerIndex() + 2);
        if (length < HEADER_BYTES || (!greeted && type != 0)) {
            in.skipBytes(in.readableBytes());
            throw new CorruptedFrameException("it does not speak OpenFlow");
        }
        if (in.readableBytes() < length) {
            return;
        }
        ByteBuf bytes = in.readSlice(length);
        try {
            out.add(Objects.requireNonNull(OFFactories.getGenericReader().readFrom(bytes), "it is cut short"));
            greeted = true;
        } catch (OFParseError | RuntimeException unreadable) {
            if (!greeted) {
                throw new CorruptedFrameException("its hello cannot be read: " + unreadable.getMessage());
            }
            if (!warned) {
                warned = true;
                LOG.warn(
                        "skipping unreadable messages from {}: {}",
                        context.channel().remoteAddress(),
                        unreadable.toString());
            }
        }
    }
}
