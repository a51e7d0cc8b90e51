package org.merp.transport;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.netty.channel.epoll.Epoll;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.merp.transport.protocol.TransportSettings;

class PacketSizeTest extends LoopbackEndpoints {
    @ParameterizedTest
    @ValueSource(ints = {576, 1450, 9000, 65_535})
    void aReceiverTakesWhateverPacketSizeTheSenderChose(int packetBytes) throws Exception {
        Path file = new PatternSource(2_000_000).writeTo(elsewhere.resolve("file"));
        try (Endpoint other = Endpoint.open(SETTINGS.withPacketBytes(packetBytes));
                Source source = Source.file(file)) {
            other.send(listen(LIMITS), "file", source).await();
        }

        assertThat(folder.resolve("file")).hasSameBinaryContentAs(file);
    }

    @ParameterizedTest
    @ValueSource(ints = {576, 1500, 4000})
    void aSizeThatWasSetIsNotExceededWhereThePathCarriesMore(int packetBytes) throws Exception {
        TransportSettings settings = TransportSettings.defaults().withPacketBytes(packetBytes);
        assertThat(largestPacketBytes(settings.withLineRateBps(1_000_000_000))).isEqualTo(packetBytes);
    }

    @Test
    void byDefaultAPathThatCarriesJumboFramesGetsThem() throws Exception {
        assumeTrue(Epoll.isAvailable(), "needs epoll, to forbid fragments");
        assertThat(largestPacketBytes(TransportSettings.defaults())).isEqualTo(9000);
        assertThat(TransportSettings.defaults().packetBytes()).isEqualTo(1500);
    }

    private int largestPacketBytes(TransportSettings settings) throws Exception {
        try (ImpairingRelay relay = new ImpairingRelay(listen(LIMITS), 0, 1);
                Endpoint other = Endpoint.open(settings)) {
            other.send(relay.address(), "file", new PatternSource(100_000)).await();
            return relay.largestBytes.get();
        }
    }
}
