package org.merp.faults.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.embedded.EmbeddedChannel;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpRequestDecoder;
import io.netty.handler.codec.http.HttpRequestEncoder;
import io.netty.handler.codec.http.HttpUtil;
import java.io.IOException;
import org.merp.proxy.ProxyRequest;

/**
 * Any request is refused, or is passed on so that the next proxy reads the same target and the same end of its body.
 */
public final class HttpFuzzer {
    private HttpFuzzer() {}

    public static void fuzzerTestOneInput(byte[] input) throws IOException {
        HttpRequest head = decode(input);
        ProxyRequest request;
        try {
            if (head == null) {
                return;
            }
            request = new ProxyRequest(head);
        } catch (IOException refused) {
            return;
        }
        EmbeddedChannel encoder = new EmbeddedChannel(new HttpRequestEncoder());
        encoder.writeOutbound(request.onward(true));
        ByteBuf onward = encoder.readOutbound();
        HttpRequest next = decode(ByteBufUtil.getBytes(onward));
        onward.release();
        encoder.finishAndReleaseAll();

        assertThat(new ProxyRequest(next).target).isEqualTo(request.target);
        assertThat(HttpUtil.getContentLength(next, -1L)).isEqualTo(HttpUtil.getContentLength(head, -1L));
        assertThat(HttpUtil.isTransferEncodingChunked(next)).isEqualTo(HttpUtil.isTransferEncodingChunked(head));
    }

    private static HttpRequest decode(byte[] bytes) {
        EmbeddedChannel decoder = new EmbeddedChannel(new HttpRequestDecoder(ProxyRequest.limits()));
        decoder.writeInbound(Unpooled.wrappedBuffer(bytes));
        HttpRequest head = decoder.readInbound();
        decoder.finishAndReleaseAll();
        return head;
    }
}
