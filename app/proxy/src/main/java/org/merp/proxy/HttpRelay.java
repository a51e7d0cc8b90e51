package org.merp.proxy;

import com.google.common.net.HostAndPort;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.socket.ChannelInputShutdownEvent;
import io.netty.handler.codec.http.DefaultFullHttpResponse;
import io.netty.handler.codec.http.DefaultHttpRequest;
import io.netty.handler.codec.http.EmptyHttpHeaders;
import io.netty.handler.codec.http.FullHttpResponse;
import io.netty.handler.codec.http.HttpClientCodec;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpHeaderValues;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpObject;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpRequestDecoder;
import io.netty.handler.codec.http.HttpResponse;
import io.netty.handler.codec.http.HttpResponseEncoder;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpStatusClass;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.handler.codec.http.LastHttpContent;
import io.netty.util.ReferenceCountUtil;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletionException;
import org.merp.text.UserText;
import org.merp.transport.DeadlineException;

/**
 * Passes one connection's requests on, one at a time, and their responses back. The front is a program's connection or
 * a peer's stream, and the back is whatever the dialler makes. So both proxies on a path run this same class.
 */
@SuppressWarnings("FutureReturnValueIgnored") // A failure comes to a side's handler.
final class HttpRelay extends ChannelInboundHandlerAdapter {
    private enum Stage {
        IDLE,
        DIALLING,
        /** The request's body is passing. */
        SENDING,
        /** The request has passed whole. */
        WAITING,
        /** Closed, or handed to a {@link Tunnel}. */
        OVER
    }

    private final Channel front;
    private final Dialler dialler;
    private final ProxyLog log;

    /** Whether the front is a program that knows of no proxy, and so gets no HTTP. */
    private final boolean silent;

    /** What the front has sent and cannot be passed on yet. It stops being read meanwhile. */
    private final Deque<Object> backlog = new ArrayDeque<>();

    private Stage stage = Stage.IDLE;
    private ProxyRequest request;
    private Channel back;
    private HostAndPort backTarget;
    private boolean reused;
    private boolean backShut;
    private boolean working;

    /** The final response's head once it has come; null before. */
    private HttpResponse response;

    private boolean keepsAlive;

    private HttpRelay(Channel front, Dialler dialler, ProxyLog log, boolean silent) {
        this.front = front;
        this.dialler = dialler;
        this.log = log;
        this.silent = silent;
        Sides.prepare(front);
    }

    static void serve(Channel front, Dialler dialler, ProxyLog log) {
        HttpRelay relay = new HttpRelay(front, dialler, log, false);
        front.pipeline().addLast(new HttpRequestDecoder(ProxyRequest.limits()), relay.new Encoder(), relay);
    }

    /** As if the front had asked to connect to a target. */
    static void forward(Channel front, HostAndPort target, Dialler dialler, ProxyLog log) {
        HttpRelay relay = new HttpRelay(front, dialler, log, true);
        front.pipeline().addLast(relay);
        relay.backlog.add(new DefaultHttpRequest(HttpVersion.HTTP_1_1, HttpMethod.CONNECT, target.toString()));
        relay.backlog.add(LastHttpContent.EMPTY_LAST_CONTENT);
        front.eventLoop().execute(relay::work);
    }

    @Override
    public void channelRead(ChannelHandlerContext context, Object message) {
        if (stage == Stage.OVER) {
            ReferenceCountUtil.release(message);
            return;
        }
        backlog.add(message);
        HttpRequestDecoder decoder = context.pipeline().get(HttpRequestDecoder.class);
        if (message instanceof HttpRequest head && head.method().equals(HttpMethod.CONNECT) && decoder != null) {
            // What follows is not HTTP.
            context.pipeline().remove(decoder);
        }
    }

    @Override
    public void channelReadComplete(ChannelHandlerContext context) {
        work();
    }

    @Override
    public void userEventTriggered(ChannelHandlerContext context, Object event) {
        if (event instanceof ChannelInputShutdownEvent && stage != Stage.OVER) {
            backlog.add(event);
            work();
        }
    }

    @Override
    public void channelWritabilityChanged(ChannelHandlerContext context) {
        if (back != null && stage != Stage.OVER) {
            back.config().setAutoRead(front.isWritable());
        }
    }

    @Override
    public void channelInactive(ChannelHandlerContext context) {
        exceptionCaught(context, new IOException("the client closed its connection"));
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
        abort(String.valueOf(cause.getMessage()));
    }

    /** Passes on as much of the backlog as the stage allows. */
    private void work() {
        if (working) {
            return;
        }
        working = true;
        while (!backlog.isEmpty() && (stage == Stage.IDLE || stage == Stage.SENDING)) {
            take(backlog.remove());
        }
        working = false;
        if (stage == Stage.WAITING
                && backlog.peek() instanceof ChannelInputShutdownEvent
                && !backShut
                && !request.isConnect()) {
            backShut = true;
            Sides.finishOutput(back, () -> {});
        }
        if (stage != Stage.OVER) {
            Optional.ofNullable(back).ifPresent(Channel::flush);
            front.config().setAutoRead(backlog.isEmpty() && (back == null || back.isWritable()));
        }
    }

    private void take(Object message) {
        if (message instanceof ChannelInputShutdownEvent) {
            if (stage == Stage.IDLE) {
                close();
            } else {
                abort("the client stopped in the middle of its request");
            }
        } else if (message instanceof HttpRequest head) {
            begin(head);
        } else if (((HttpObject) message).decoderResult().isFailure()) {
            ReferenceCountUtil.release(message);
            fail(new HttpRefusal(HttpResponseStatus.BAD_REQUEST, "the request is refused: its body is malformed"));
        } else {
            stage = message instanceof LastHttpContent ? Stage.WAITING : stage;
            Sides.write(back, message);
        }
    }

    private void begin(HttpRequest head) {
        request = null;
        response = null;
        try {
            request = new ProxyRequest(head);
        } catch (IOException refusal) {
            ReferenceCountUtil.release(head);
            fail(refusal);
            return;
        }
        reused = back != null && request.target.equals(backTarget) && !request.isConnect();
        if (reused) {
            sendHead();
            return;
        }
        dropBack();
        stage = Stage.DIALLING;
        dialler.dial(request.target).whenComplete((side, failure) -> {
            if (failure != null) {
                fail(failure instanceof CompletionException ? failure.getCause() : failure);
            } else if (stage == Stage.OVER) {
                Sides.abort(side, "the client closed its connection");
            } else {
                connected(side);
            }
        });
    }

    private void connected(Channel side) {
        back = side;
        backTarget = request.target;
        Sides.prepare(back);
        if (request.isConnect() && !(back instanceof ConduitChannel)) {
            tunnel(new DefaultFullHttpResponse(HttpVersion.HTTP_1_1, HttpResponseStatus.OK));
            return;
        }
        back.pipeline().addLast(new HttpClientCodec(ProxyRequest.limits(), false, false), new Responses());
        back.config().setAutoRead(front.isWritable());
        sendHead();
        work();
    }

    private void sendHead() {
        stage = Stage.SENDING;
        for (Channel side : List.of(front, back)) {
            if (side instanceof ConduitChannel stream) {
                stream.setLabel(request.label());
            }
        }
        Sides.write(back, request.onward(back instanceof ConduitChannel));
        Sides.expect(back, HttpUtil.getContentLength(request.head, 0L), request.timeLeft());
    }

    private void respond(HttpResponse head) {
        HttpStatusClass kind = head.status().codeClass();
        if (head.status().equals(HttpResponseStatus.SWITCHING_PROTOCOLS)
                || (request.isConnect() && kind == HttpStatusClass.SUCCESS)) {
            tunnel(head);
            return;
        }
        if (silent) {
            fail(new IOException("the proxy there answers " + head.status()));
            return;
        }
        if (kind == HttpStatusClass.INFORMATIONAL) {
            Sides.write(front, head);
            return;
        }
        response = head;
        boolean isEmpty = isToHead()
                || List.of(HttpResponseStatus.NO_CONTENT, HttpResponseStatus.NOT_MODIFIED)
                        .contains(head.status());
        boolean isChunked = HttpUtil.isTransferEncodingChunked(head);
        // A server that answers before the request's end may not read the rest.
        keepsAlive = request.keepsAlive
                && HttpUtil.isKeepAlive(head)
                && stage == Stage.WAITING
                && !request.isConnect()
                && (isEmpty || isChunked || HttpUtil.isContentLengthSet(head));
        ProxyRequest.prepare(head, keepsAlive);
        Sides.write(front, head);
        Sides.expect(front, isEmpty || isChunked ? 0 : HttpUtil.getContentLength(head, 0L), request.timeLeft());
    }

    private void responseEnded() {
        if (keepsAlive) {
            stage = Stage.IDLE;
            front.flush();
            work();
        } else {
            close();
        }
    }

    private boolean isToHead() {
        return request != null && request.head.method().equals(HttpMethod.HEAD);
    }

    /** The codecs pass on the bytes that they hold as they are removed, so they go last. */
    private void tunnel(HttpResponse head) {
        stage = Stage.OVER;
        if (!silent) {
            Sides.write(
                    front,
                    new DefaultFullHttpResponse(
                            head.protocolVersion(),
                            head.status(),
                            Unpooled.EMPTY_BUFFER,
                            head.headers(),
                            EmptyHttpHeaders.INSTANCE));
            front.pipeline().remove(Encoder.class);
        }
        Tunnel tunnel = new Tunnel(log);
        front.pipeline().replace(this, null, tunnel.towards(back));
        back.pipeline().addLast(new RawBytes(), tunnel.towards(front));
        Optional.ofNullable(back.pipeline().get(Responses.class)).ifPresent(back.pipeline()::remove);
        Optional.ofNullable(back.pipeline().get(HttpClientCodec.class)).ifPresent(back.pipeline()::remove);
        for (Object early : List.copyOf(backlog)) {
            if (early instanceof ByteBuf) {
                Sides.write(back, early);
            } else if (early instanceof ChannelInputShutdownEvent) {
                front.pipeline().fireUserEventTriggered(early);
            } else {
                ReferenceCountUtil.release(early);
            }
        }
        backlog.clear();
        Optional.ofNullable(front.pipeline().get(HttpRequestDecoder.class)).ifPresent(front.pipeline()::remove);
        for (Channel side : List.of(front, back)) {
            side.flush().config().setAutoRead(true);
        }
    }

    /** Answers with an error if no response has begun. Otherwise only a cut connection tells the client. */
    private void fail(Throwable cause) {
        String reason = cause instanceof HttpRefusal || request == null
                ? String.valueOf(cause.getMessage())
                : request.target + " failed: " + cause.getMessage();
        if (stage == Stage.OVER || response != null || silent) {
            if (silent && stage != Stage.OVER) {
                log.line("--forward to " + reason);
            }
            abort(reason);
            return;
        }
        log.count(ProxyCounter.REFUSED);
        HttpResponseStatus status = cause instanceof HttpRefusal refusal
                ? HttpResponseStatus.valueOf(refusal.status)
                : HttpResponseStatus.BAD_GATEWAY;
        ByteBuf text =
                Unpooled.copiedBuffer("merp proxy: " + UserText.printable(reason) + "\n", StandardCharsets.UTF_8);
        FullHttpResponse error = new DefaultFullHttpResponse(
                HttpVersion.HTTP_1_1,
                cause instanceof DeadlineException ? HttpResponseStatus.GATEWAY_TIMEOUT : status,
                text);
        error.headers()
                .set(HttpHeaderNames.CONTENT_TYPE, "text/plain; charset=utf-8")
                .set("X-Content-Type-Options", "nosniff")
                .set(HttpHeaderNames.CONTENT_LENGTH, text.readableBytes())
                .set(HttpHeaderNames.CONNECTION, HttpHeaderValues.CLOSE);
        Sides.write(front, error);
        abortBack(reason);
        close();
    }

    private void close() {
        if (stage == Stage.SENDING) {
            abortBack("the response came before the end of the request");
        }
        end();
        dropBack();
        Sides.close(front);
    }

    private void abort(String reason) {
        if (stage != Stage.OVER) {
            if (stage != Stage.IDLE) {
                log.count(ProxyCounter.BROKEN);
            }
            end();
            abortBack(reason);
            Sides.abort(front, reason);
        } else if (back == null) {
            front.close();
        }
    }

    private void end() {
        stage = Stage.OVER;
        backlog.forEach(ReferenceCountUtil::release);
        backlog.clear();
    }

    private void dropBack() {
        Channel last = back;
        back = null;
        backShut = false;
        if (last != null) {
            Sides.closeNow(last);
        }
    }

    private void abortBack(String reason) {
        Channel last = back;
        back = null;
        if (last != null) {
            Sides.abort(last, reason);
        }
    }

    private final class Encoder extends HttpResponseEncoder {
        @Override
        protected boolean isContentAlwaysEmpty(HttpResponse head) {
            return isToHead() || super.isContentAlwaysEmpty(head);
        }
    }

    /** Drops the end of the response that began a tunnel. */
    private static final class RawBytes extends ChannelInboundHandlerAdapter {
        @Override
        public void channelRead(ChannelHandlerContext context, Object message) {
            if (message instanceof HttpObject) {
                ReferenceCountUtil.release(message);
            } else {
                context.fireChannelRead(message);
            }
        }
    }

    /** The back's handler. It does nothing once that side has been replaced. */
    private final class Responses extends ChannelInboundHandlerAdapter {
        @Override
        public void channelRead(ChannelHandlerContext context, Object message) {
            if (!isCurrent(context)
                    || stage == Stage.IDLE
                    || !(message instanceof HttpObject part)
                    || part.decoderResult().isFailure()) {
                ReferenceCountUtil.release(message);
                exceptionCaught(context, new IOException("its response is malformed, or past the limits"));
            } else if (message instanceof HttpResponse head) {
                respond(head);
            } else {
                Sides.write(front, message);
                if (message instanceof LastHttpContent && response != null && stage != Stage.OVER) {
                    responseEnded();
                } else if (!front.isWritable()) {
                    context.channel().config().setAutoRead(false);
                }
            }
        }

        @Override
        public void channelReadComplete(ChannelHandlerContext context) {
            front.flush();
        }

        @Override
        public void channelWritabilityChanged(ChannelHandlerContext context) {
            work();
        }

        @Override
        public void userEventTriggered(ChannelHandlerContext context, Object event) {
            if (event instanceof ChannelInputShutdownEvent) {
                channelInactive(context);
            }
        }

        /**
         * A server may close a kept connection just as a request comes. The client, which sees the same, asks again.
         */
        @Override
        public void channelInactive(ChannelHandlerContext context) {
            if (isCurrent(context) && stage != Stage.IDLE && reused && response == null) {
                close();
            } else {
                exceptionCaught(context, new IOException("it closed the connection early"));
            }
        }

        @Override
        public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
            if (isCurrent(context) && stage == Stage.IDLE) {
                dropBack();
            } else if (isCurrent(context)) {
                fail(cause);
            }
        }

        private boolean isCurrent(ChannelHandlerContext context) {
            return context.channel().equals(back) && stage != Stage.OVER;
        }
    }
}
