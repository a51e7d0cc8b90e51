package org.merp.experiment.workload;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.merp.experiment.InputException;

class WorkloadFileTest {
    @TempDir
    Path folder;

    /** The means were worked out apart from this code, and are listed with the files. */
    @ParameterizedTest
    @CsvSource({
        "trafficgenerator-websearch.txt,1711250",
        "trafficgenerator-vl2.txt,12658199",
        "pfabric-ns2-websearch.tcl,1665831",
        "pfabric-ns2-datamining.tcl,7470236",
        "yaps-imc10.txt,195357",
        "hpcc-fbhadoop-percent.txt,120421",
        "hpcc-websearch-percent.txt,1711250",
        "hpcc-alistorage-percent.txt,40870",
        "hpcc-googlerpc-percent.txt,2892",
        "hpcc-flow-trace.txt,200000000",
        "homa-w3-googlerpc.txt,2927",
        "homa-w4-hadoop.txt,127797",
        "homa-w5-websearch-packets.txt,2515863",
        "netbench-websearch-sci.txt,1711550",
        "htsim-outcast-incast.cm,2000000",
        "htsim-perm.cm,2000000",
        "conweave-search-bytes.tcl,1710004",
        "ns3rdma-flow.txt,10000000000",
        "uec-triggers.cm,2000000",
        "coflow-fb2010.txt,52745993"
    })
    void publishedFilesLoadAsTheyAre(String name, long meanBytes) {
        Path file = Path.of(System.getProperty("merp.home"), "..", "shared", "workloads", name);
        assumeTrue(Files.exists(file), name + " is absent");
        assertThat(Math.round(WorkloadFile.read(file, ReadOptions.NONE).meanBytes()))
                .isEqualTo(meanBytes);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "0 0\n1000 0.5 # the median\n3000 1",
                "# sizes\n0\t0\n1e3\t50\n\n3000\t100\n",
                "Web search, 2010\nsize;cdf\n0;0\n1.000;0,5\n3.000;1\n",
                "cdf,size\n0%,0\n50%,1000\n100%,3000\n"
            })
    void aDistributionIsLinearInBytesHoweverItIsSpelled(String text) throws IOException {
        SizeDistribution sizes = (SizeDistribution) read(text, ReadOptions.NONE);
        assertThat(sizes.meanBytes()).isEqualTo(1250);
        assertThat(DoubleStream.of(0, 0.25, 0.5, 0.75).mapToLong(sizes::sizeAt))
                .containsExactly(1L, 500L, 1000L, 2000L);
    }

    @Test
    void flagsOverrideWhatIsAssumed() throws IOException {
        String text = "1 1 0\n1 1 0.5\n3 1 1\n";
        assertThat(read(text, ReadOptions.NONE).meanBytes()).isEqualTo(1.5 * 1460);
        assertThat(read(text, ReadOptions.NONE).notes().toString()).contains("--size-unit", "--interpolation step");
        SizeDistribution told = (SizeDistribution)
                read(text, ReadOptions.NONE.withSizeUnit("KB").withInterpolation("step"));
        assertThat(told.meanBytes()).isEqualTo(2000);
        assertThat(told.sizeAt(0.6)).isEqualTo(3000);
    }

    @Test
    void numberedHostsCountFromZeroAndTimesKeepTheirFormatsUnit() throws IOException {
        assertThat(flows("Nodes 4\nConnections 1\n0->3 id 7 start 2000000 size 500\n"))
                .containsExactly(new Flow("7", "h1", "h4", 500, 2000));
        assertThat(flows("1\n0 3 3 100 500 2.000002\n1 3 3 100 9 3\n\nFirst line: # of flows\n"))
                .containsExactly(new Flow("1", "h1", "h4", 500, 2_000_002_000));
    }

    @Test
    void layoutsThatLookAlikeAreToldApart() throws IOException {
        assertThat(flows("1\n0 2 3 4000 0.5 7.0\n")).containsExactly(new Flow("1", "h1", "h3", 4_000_000, 500_000_000));
        assertThat(flows("1\n2 0 3 800 2.000009\n")).containsExactly(new Flow("1", "h3", "h1", 800, 2_000_009_000));
        assertThat(read("4000 1 0\n4000 1 0.2\n60000 1 0.6\n900000 1 0.9\n20000000 1 1\n", ReadOptions.NONE)
                        .meanBytes())
                .isCloseTo(1_202_600, within(1.0));
        assertThat(flows("Nodes 4\nConnections 1\n0->3 start 0.000000 size 0\n"))
                .allMatch(Flow::isEndless);
    }

    @Test
    void fileThatCanBeReadInTwoWaysNamesTheFlagThatSettlesIt() throws IOException {
        String columns = "1\n0 2 3 4000 2 9\n";
        assertThatThrownBy(() -> flows(columns)).hasMessageContaining(":2: ").hasMessageContaining("--columns");
        assertThat(read(columns, ReadOptions.NONE.withColumns("rdma")).meanBytes())
                .isEqualTo(4_000_000);
        assertThat(read(columns, ReadOptions.NONE.withColumns("hpcc")).meanBytes())
                .isEqualTo(2);
        assertThatThrownBy(() -> read("100 1 0\n9000 1 1\n", ReadOptions.NONE)).hasMessageContaining("--size-unit 1B");
    }

    @Test
    void triggersAndAfterSayWhichFlowsWait() throws IOException {
        assertThat(flows("""
                        Nodes 3
                        Connections 3
                        0->1 id 1 start 0 size 5 send_done_trigger 7
                        1->2 id 2 trigger 7 size 5
                        2->1 id 3 start 0 size 5 recv_done_trigger 7
                        trigger id 7 barrier count 2
                        """)).extracting(Flow::after).containsExactly(List.of(), List.of("1", "3"), List.of());
        assertThat(flows("id,src,dst,size_bytes,start_s,coflow,after\nc,h1,h2,1,0,x,a b\na,h1,h2,1,0,,\nb,h1,h2,1,0,,"))
                .first()
                .isEqualTo(new Flow("c", "h1", "h2", 1, 0).inJob(List.of("a", "b"), "x"));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "id,src,dst,size_bytes,start_s,after/a,h1,h2,1,0,/b,h1,h2,1,0,a z | :3: the flow comes after 'z'",
                "src,dst,size_bytes,start_s,after/h1,h2,1,0,2/h1,h2,1,0,3/h1,h2,1,0,2 | :3: flow '2' is in a cycle",
                "id,src,dst,size_bytes,start_s,after/a,h1,h2,1,0,a | :2: flow 'a' is in a cycle",
                "Nodes 2/0->1 id 1 trigger 4 size 5 | :2: no line declares the trigger '4'",
                "Nodes 2/0->1 id 1 trigger 4 size 5/trigger id 4 oneshot | :3: the trigger waits for 1 of the",
                "Nodes 2/0->1 id 1 msg start 0 size 4086 | :2: several messages on one connection"
            })
    void jobThatCannotRunIsRefusedByLine(String lines, String message) {
        assertThatThrownBy(() -> flows(lines.replace('/', '\n'))).hasMessageContaining(message);
    }

    @Test
    void aReducersBytesComeEquallyFromItsMappers() throws IOException {
        assertThat(flows("4 1\n9 250 2 0 1 2 1:2.0 3:4.0\n"))
                .containsExactly(
                        new Flow("9_1", "h1", "h2", 1 << 20, 250_000_000).inJob(List.of(), "9"),
                        new Flow("9_3", "h1", "h4", 2 << 20, 250_000_000).inJob(List.of(), "9"),
                        new Flow("9_4", "h2", "h4", 2 << 20, 250_000_000).inJob(List.of(), "9"));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "0 0/10 0.5/20 0.97 | :3: the last cumulative share is 0.97",
                "0 0/10 0.6/20 0.5/30 1 | :3: the share is less",
                "0 0/30 0.5/20 1 | :3: the size is less",
                "0 0/10 x/20 1 | :2: 'x' is not a number",
                "1O0 0.5/200 0.7/300 1 | :1: '1O0' is not a number",
                "-1 0/20 1 | :1: a size or a share is negative",
                "0 0/1e15 1 | the limit is",
                "size_kb cdf/0 0/20 1 | --size-unit",
                "1500/2000 0.5/9000 1 | :1: this number has no cumulative share",
                "0 100 0.5/1 900 1 | :1: three columns must be",
                "hello | neither a size distribution",
                "Nodes 4/Connections 2/0->1 start 0 size 5 | :2: 2 connections are declared",
                "Nodes 4/0->1 trigger 1 size 5 | :2: no line declares the trigger '1'",
                "3/0 1 3 100 5 0 | :1: 3 flows are declared",
                "4 2/1 0 1 0 1 1:2.0 | :1: 2 coflows are declared",
                "4 1/1 0 9 0 1 1:2.0 | :2: expected ID"
            })
    void aDamagedFileIsRefusedWithItsCause(String lines, String reason) {
        assertThatThrownBy(() -> read(lines.replace('/', '\n'), ReadOptions.NONE))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(reason);
    }

    private List<Flow> flows(String text) throws IOException {
        return ((Trace) read(text, ReadOptions.NONE)).flows();
    }

    private WorkloadFile read(String text, ReadOptions options) throws IOException {
        return WorkloadFile.read(Files.writeString(folder.resolve("file.txt"), text), options);
    }
}
