package org.merp.transport.udp;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.base.Ticker;
import com.google.common.net.InetAddresses;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PathMtuCacheTest {
    private long nowNanos;
    private final PathMtuCache memory = new PathMtuCache(new Ticker() {
        @Override
        public long read() {
            return nowNanos;
        }
    });

    @Test
    void aLimitExpiresHoweverOftenItIsUsed() {
        memory.foundLimit(host(1), 1436);
        nowNanos = PathMtuCache.LIFETIME.toNanos() - 1;
        assertThat(memory.limitBytes(host(1))).isEqualTo(1436);
        nowNanos++;
        assertThat(memory.limitBytes(host(1))).isEqualTo(Integer.MAX_VALUE);
        assertThat(memory.hasCarried(host(1), 1436)).isFalse();
    }

    @Test
    void theNumberOfDestinationsIsBounded() {
        int hosts = 2 * PathMtuCache.DESTINATIONS;
        IntStream.range(0, hosts).forEach(number -> memory.foundLimit(host(number), 1436));
        assertThat(IntStream.range(0, hosts).filter(number -> memory.limitBytes(host(number)) == 1436))
                .hasSize(PathMtuCache.DESTINATIONS)
                .contains(hosts - 1);
    }

    @Test
    void oneLinkLocalAddressOnTwoInterfacesIsTwoDestinations() throws Exception {
        byte[] octets = InetAddresses.forString("fe80::1").getAddress();
        memory.foundLimit(Inet6Address.getByAddress(null, octets, 2), 1436);
        assertThat(memory.limitBytes(Inet6Address.getByAddress(null, octets, 2)))
                .isEqualTo(1436);
        assertThat(memory.limitBytes(Inet6Address.getByAddress(null, octets, 3)))
                .isEqualTo(Integer.MAX_VALUE);
    }

    private static InetAddress host(int number) {
        return InetAddresses.fromInteger(0x0a00_0000 + number);
    }
}
