package org.merp.proxy;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.AbstractChannel;
import io.netty.channel.ChannelConfig;
import io.netty.channel.ChannelMetadata;
import io.netty.channel.ChannelOutboundBuffer;
import io.netty.channel.ChannelPromise;
import io.netty.channel.DefaultChannelConfig;
import io.netty.channel.EventLoop;
import io.netty.channel.socket.ChannelInputShutdownEvent;
import java.io.IOException;
import java.net.SocketAddress;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.List;
import org.merp.transport.stream.Conduit;

/** A stream as a Netty channel, so that it takes the same codecs and handlers as a TCP connection. */
final class ConduitChannel extends AbstractChannel implements Conduit.Listener {
    /** To be written before bytes of known number. */
    record Body(long sizeBytes, Duration deadline) {}

    /** To be written last. */
    static final Object END = new Object();

    private static final ChannelMetadata METADATA = new ChannelMetadata(false);

    private final Conduit conduit;
    private final ChannelConfig config = new DefaultChannelConfig(this);
    private boolean open = true;
    private boolean ended;
    private boolean reading;

    ConduitChannel(Conduit conduit) {
        super(null);
        this.conduit = conduit;
        conduit.listen(this);
    }

    /** What controllers call its next flows. */
    void setLabel(String label) {
        conduit.setLabel(label);
    }

    /** Closing it after this sends nothing more. */
    void reset(String reason) {
        conduit.reset(reason);
    }

    @Override
    public void readable() {
        if (reading || ended) {
            return;
        }
        reading = true;
        while (open && config.isAutoRead()) {
            ByteBuffer next = conduit.read();
            if (next == null) {
                break;
            }
            pipeline().fireChannelRead(Unpooled.wrappedBuffer(next));
        }
        boolean paused = !config.isAutoRead();
        ended = conduit.finishReading();
        pipeline().fireChannelReadComplete();
        reading = false;
        if (paused && config.isAutoRead()) {
            doBeginRead();
        }
        if (ended) {
            pipeline().fireUserEventTriggered(ChannelInputShutdownEvent.INSTANCE);
        }
    }

    @Override
    public void writable() {
        ((Access) unsafe()).resume();
    }

    @Override
    public void failed(IOException cause) {
        pipeline().fireExceptionCaught(cause);
    }

    @Override
    public ChannelConfig config() {
        return config;
    }

    @Override
    public boolean isOpen() {
        return open;
    }

    @Override
    public boolean isActive() {
        return open;
    }

    @Override
    public ChannelMetadata metadata() {
        return METADATA;
    }

    @Override
    protected AbstractUnsafe newUnsafe() {
        return new Access();
    }

    @Override
    protected boolean isCompatible(EventLoop loop) {
        return true;
    }

    @Override
    protected SocketAddress localAddress0() {
        return null;
    }

    @Override
    protected SocketAddress remoteAddress0() {
        return conduit.peer();
    }

    @Override
    protected void doBind(SocketAddress local) {
        throw new UnsupportedOperationException();
    }

    @Override
    protected void doDisconnect() {
        doClose();
    }

    @Override
    protected void doClose() {
        open = false;
        conduit.close();
    }

    /** Netty asks after each round of reads too, when there is nothing more. */
    @Override
    protected void doBeginRead() {
        if (!reading) {
            eventLoop().execute(this::readable);
        }
    }

    @Override
    protected void doWrite(ChannelOutboundBuffer queue) {
        for (Object next = queue.current(); next != null && conduit.hasRoom(); next = queue.current()) {
            if (next instanceof Body body) {
                conduit.expect(body.sizeBytes(), body.deadline());
            } else if (next instanceof ByteBuf bytes) {
                if (bytes.isReadable()) {
                    List.of(bytes.nioBuffers()).forEach(conduit::write);
                }
            } else {
                conduit.shutdown();
            }
            queue.remove();
        }
        conduit.flush();
    }

    private final class Access extends AbstractUnsafe {
        @Override
        public void connect(SocketAddress remote, SocketAddress local, ChannelPromise promise) {
            promise.setFailure(new UnsupportedOperationException());
        }

        void resume() {
            flush0();
        }
    }
}
