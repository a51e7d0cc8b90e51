package org.merp.experiment.workload;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.OptionalLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.merp.experiment.InputException;
import org.merp.experiment.input.InputLimits;
import org.merp.experiment.topology.Topology;

class FlowCsvTest {
    private static final String PLAIN =
            "id,src,dst,size_bytes,start_s,deadline_s\né,h1,h2,150000,0.00125,\nb,h2,h3,1500,1.125,2.5\n";
    private static final List<Flow> FLOWS = List.of(
            new Flow("é", "h1", "h2", 150_000, 1_250_000),
            new Flow("b", "h2", "h3", 1500, 1_125_000_000, OptionalLong.of(2_500_000_000L)));

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(
            strings = {"UTF-8", "UTF-16", "UTF-16LE", "UTF-16BE", "x-UTF-16LE-BOM", "X-UTF-32LE-BOM", "windows-1252"})
    void everyEncodingGivesTheSameFlows(String encoding) throws IOException {
        assertThat(read(PLAIN.getBytes(Charset.forName(encoding))).flows()).isEqualTo(FLOWS);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "\ufeffid,src,dst,size_bytes,start_s,deadline_s\r\né,h1,h2,150000,0.00125\r\nb,h2,h3,1500,1.125,2.5",
                "sep=;\nid;src;dst;size_bytes;start_s;deadline_s\né;h1;h2;150.000;0,00125;\nb;h2;h3;1.500;1,125;2,5\n",
                "My 5\" flows,,\n\nStart (s),DST,Src,ID,Size Bytes,Deadline_S,owner\n,,,,,,\n"
                        + "1.25e-3, H2 ,h1,é,\"150,000\",,x\r1.125,h3,h2,b,1.5E+03,2.5,\"two\nlines\"\n",
                "\tid\tsrc\tdst\tsize_bytes\tstart_s\tdeadline_s\n"
                        + "\té\th1\th2\t150 000\t0.00125\t\n\tb\th2\th3\t1500\t1.125\t2.5\n",
                "é,h1,h2,150KB,1.25ms\n# a remark, with a comma\nb,h2,h3,1500,1.125,2.5\n"
            })
    void spreadsheetsSpellingsGiveTheSameFlows(String text) throws IOException {
        assertThat(read(text).flows()).isEqualTo(FLOWS);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "c,h1,h2,-5,0 | size is negative",
                "c,h1,h2,1.5,0 | not a whole number",
                "c,h1,h2,2e11,0 | the limit is",
                "c,h1,h2,,0 | size_bytes is empty",
                "c,h1,h1,5,0 | to itself",
                "c,h1,h2,5,-1e-12 | is negative",
                "c,h1,h2,5,NaN | not a number",
                "c,h1,h2,5,1700000000 | past the limit",
                "c,h1,h2,5,0,0 | deadline must be above zero",
                "c,h1,h2,5,0,-0.5 | is negative",
                "c,h1,h2,5,0,soon | deadline_s",
                "c,h1,h2,5,0,5,1 | 7 cells",
                "b,h1,h2,5,0 | already used on line 3",
                "c,\"h1,h2,5,0 | quote"
            })
    void aBadRowIsRefusedByLine(String row, String reason) {
        assertThatThrownBy(() -> read(PLAIN + "\n" + row + "\n"))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("flows.csv:5: ")
                .hasMessageContaining(reason);
    }

    @Test
    void aNumberThatCouldBeReadTwoWaysIsNotGuessed() {
        assertThatThrownBy(() -> read("id;src;dst;size_bytes;start_s\na;h1;h2;150.000;0\n"))
                .hasMessageContaining(":2: size_bytes: '150.000' could be 150000 or a decimal");
    }

    @Test
    void anUnknownEncodingIsRefusedOnlyWhereItWouldGarbleAName() throws IOException {
        Charset cyrillic = Charset.forName("windows-1251");
        assertThat(read(("Потоки\n" + PLAIN.replace("é", "a")).getBytes(cyrillic))
                        .flows())
                .hasSize(2);
        assertThatThrownBy(() -> read(PLAIN.replace("é", "поток").getBytes(cyrillic)))
                .hasMessageContaining(":2: the text is in an unknown encoding");
    }

    @Test
    void deadlinesInAnotherUnitAreNotDroppedSilently() {
        assertThatThrownBy(() -> read(PLAIN.replace("deadline_s", "deadline_ms")))
                .hasMessageContaining(":1: the column");
    }

    @Test
    void anUnknownHostIsRefusedByLineWithATopologyThatHasIt() throws IOException {
        Trace trace = read(PLAIN);
        assertThatThrownBy(() -> trace.flowsOn(Topology.parse("star:2").build(1, 0), Map.of(), OptionalInt.empty()))
                .hasMessageContaining("flows.csv:3: unknown host 'h3'")
                .hasMessageContaining("star:3");
    }

    @Test
    void tooManyRowsAreRefusedBeforeAnyIsRead() {
        assertThatThrownBy(() -> read(PLAIN + "x\n".repeat(InputLimits.FLOWS - 1)))
                .hasMessageContaining("1,000,001 flows");
    }

    private Trace read(String text) throws IOException {
        return read(text.getBytes(StandardCharsets.UTF_8));
    }

    private Trace read(byte[] bytes) throws IOException {
        return (Trace) WorkloadFile.read(Files.write(folder.resolve("flows.csv"), bytes), ReadOptions.NONE);
    }
}
