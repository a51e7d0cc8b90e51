package org.merp.control.device;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class CopyRateMeterTest {
    private final CopyRateMeter meter = new CopyRateMeter(5000, 0);
    private long nowNanos;

    @Test
    void isFullOnlyWhileCopiesComeAtTheLimit() {
        assertThat(afterASecondOf(4000)).isFalse();
        assertThat(afterASecondOf(5000)).isTrue();
        assertThat(afterASecondOf(10)).isFalse();
    }

    private boolean afterASecondOf(int copies) {
        boolean full = false;
        for (int i = 0; i < copies; i++) {
            nowNanos += 1_000_000_000 / copies;
            meter.count();
            full = meter.isFull(nowNanos);
        }
        return full;
    }
}
