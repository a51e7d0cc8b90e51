package org.merp.experiment.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.LongRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.merp.experiment.InputException;
import org.merp.text.QuantityText;
import org.merp.text.UnitParser;

class UnitParserTest {
    @ParameterizedTest
    @CsvSource({"1500,1500", "150KB,150000", "1.5M,1500000", "4KiB,4096", "1e6,1000000", "2 GB,2000000000"})
    void sizesCountInPowersOfTen(String text, long bytes) {
        assertThat(UnitParser.bytes(text)).isEqualTo(bytes);
    }

    @ParameterizedTest
    @CsvSource({"10us,10000", "10µs,10000", "0,0", "0.1s,100000000", "2.5ms,2500000", "1500ps,2"})
    void timesAreReadToTheNanosecond(String text, long nanos) {
        assertThat(UnitParser.nanos(text)).isEqualTo(nanos);
    }

    @Test
    void aTimeNeedsItsUnitAndARateIsNeverInBytes() {
        assertThatThrownBy(() -> UnitParser.nanos("10")).hasMessageContaining("with its unit");
        assertThatThrownBy(() -> UnitParser.rateBps("1GB")).hasMessageContaining("bits a second");
    }

    @ParameterizedTest
    @ValueSource(strings = {"NaN", "Infinity", "1e999", "1e999999999", "0x10", "1.5", "", "12abc"})
    void whatIsNotAWholeNumberIsRefused(String text) {
        assertThatThrownBy(() -> UnitParser.whole(text)).isInstanceOf(InputException.class);
    }

    @Property(seed = "1", tries = 200)
    void exactFiguresReadBackAsTheyWere(@ForAll @LongRange(min = 0, max = InputLimits.TIME_NANOS) long value) {
        assertThat(UnitParser.nanos(QuantityText.exactTime(value))).isEqualTo(value);
        assertThat(UnitParser.nanos(QuantityText.seconds(value) + "s")).isEqualTo(value);
        assertThat(UnitParser.rateBps(QuantityText.exactRate(value))).isEqualTo(value);
    }

    @Test
    void aFigureThatRoundsUpMovesToTheNextUnit() {
        assertThat(QuantityText.time(999_700)).isEqualTo("1 ms");
        assertThat(QuantityText.size(1_234_567)).isEqualTo("1.23 MB");
    }
}
