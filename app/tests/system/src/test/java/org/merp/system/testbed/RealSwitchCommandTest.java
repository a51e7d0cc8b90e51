package org.merp.system.testbed;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.merp.cli.Main;
import org.merp.dataplane.SwitchKind;
import org.merp.testbed.MachineRequirements;
import org.merp.testbed.sandbox.JavaCommand;
import org.merp.testbed.sandbox.Sandbox;

/** Runs {@code merp switch} as its guide does, between two hosts whose interfaces keep their offloads. */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class RealSwitchCommandTest {
    private static final String NETWORK = """
            ip link set lo up
            for n in 1 2; do
                unshare --net sleep infinity & host[n]=$!
                until [[ $(readlink /proc/$!/ns/net) != "$(readlink /proc/self/ns/net)" ]]; do sleep 0.01; done
                ip link add p$n up type veth peer name eth0 netns $!
                nsenter -n -t $! sh -c "ip address add 10.0.0.$n/24 dev eth0; ip link set eth0 up"
            done
            on() { nsenter -n -t "${host[$1]}" "${@:2}"; }
            state() { tc qdisc show; tc filter show dev p1 ingress; tc filter show dev p2 ingress
                ip -o link | grep -c PROMISC; }
            await() { until grep -qs "$1" "$2"; do sleep 0.05; done; }
            switch() { rm -f switch.log
                "${merp[@]}" switch --interface 1@p1 --interface 2@p2 "$@" > switch.log 2>&1 &
                s=$!; await . switch.log; cat switch.log; }
            controller() { rm -f controller.log
                "${merp[@]}" controller --p4runtime 's1 9559 1 1-2@20M' --rtt 3ms "$@" \\
                > controller.log 2>&1 & c=$!; await switches=1 controller.log; }
            reach() { until on 1 ping -c 1 -W 0.2 10.0.0.2 > /dev/null; do :; done; }
            """;

    @TempDir
    Path folder;

    @BeforeEach
    void needsRootAndEbpf() {
        List<String> missing = MachineRequirements.missing(SwitchKind.LINUX);
        assumeTrue(missing.isEmpty(), () -> "needs " + String.join("; ", missing));
    }

    @Test
    void forwardingOutlivesBothProcessesAndACleanStopLeavesNothing() throws Exception {
        String output = run("""
                ip link set p2 promisc on; tc qdisc add dev p2 clsact; state > before
                head -c 25000000 /dev/urandom > file; mkdir inbox
                switch --rate 20M; controller; reach
                on 2 "${merp[@]}" receive --bind 10.0.0.2 --port 9000 --dir inbox > receive.log 2>&1 &
                await 9000 receive.log
                on 1 "${merp[@]}" send --rate 20M --rtt 1ms 10.0.0.2:9000 file > send.log 2>&1 & sender=$!
                until "${merp[@]}" flows | grep -q file; do :; done
                kill -KILL $s $c; wait $s $c
                on 1 ping -c 3 -i 0.1 10.0.0.2 | grep -o '3 received'
                switch --rate 20M; controller
                until "${merp[@]}" flows | grep -o '10.0.0.1>s1>10.0.0.2'; do :; done
                grep -o 'installing it' controller.log
                wait $sender; cmp file inbox/file && echo intact
                kill $s; wait $s; state > after
                on 1 ping -c 1 -W 0.2 10.0.0.2 | grep -o '0 received'
                """);

        assertThat(output)
                .containsSubsequence(
                        "taken_over=0", "3 received", "taken_over=1", "10.0.0.1>s1>10.0.0.2", "intact", "0 received")
                .doesNotContain("installing it");
        assertThat(folder.resolve("after")).hasSameTextualContentAs(folder.resolve("before"));
    }

    @Test
    void whatCannotBeDoneIsOneLineAndChangesNothing() throws Exception {
        String output = run("""
                refuse() { state > before; "$@"; echo "exit $? $(state | cmp - before && echo unchanged)"; }
                both=("${merp[@]}" switch --rate 1G --interface 1@p1 --interface 2@p2)
                refuse "${both[@]}" --interface 3@absent
                refuse "${both[@]}" --p4runtime 0.0.0.0:9559
                refuse setpriv --bounding-set -all "${both[@]}"
                tc qdisc add dev p2 clsact; tc filter add dev p2 egress u32 match u32 0 0 flowid 1:1
                refuse "${both[@]}"
                tc qdisc delete dev p2 clsact; tc qdisc add dev p2 root pfifo
                refuse "${both[@]}"
                tc qdisc delete dev p2 root; switch --rate 1G > /dev/null
                refuse "${both[@]}" --p4runtime 0
                ip link add p3 type veth peer name p4
                refuse "${merp[@]}" switch --rate 1G --interface 1@p3
                """);

        assertThat(output.lines())
                .zipSatisfy(
                        List.of(
                                "there is no such interface",
                                "exit 2 unchanged",
                                "needs TLS",
                                "exit 2 unchanged",
                                "needs root",
                                "exit 1 unchanged",
                                "p2 has someone else's tc filters",
                                "exit 1 unchanged",
                                "p2 has someone else's queues",
                                "exit 1 unchanged",
                                "another running 'merp switch'",
                                "exit 1 unchanged",
                                "cannot listen on 127.0.0.1:9559",
                                "exit 1 unchanged"),
                        (line, words) -> assertThat(line).contains(words));
    }

    @Test
    void checkNamesWhatACableLacksAndItsCureWorks() throws Exception {
        String output = run("""
                "${merp[@]}" check --interface p1 > found; echo "exit $?"; cat found
                "${merp[@]}" $(sed -n 's/.*Cure: sudo merp //p' found | head -1)
                "${merp[@]}" check --interface p1; echo "exit $?"
                """);

        assertThat(output)
                .containsSubsequence("exit 1", "missing on p1 and eth0", "[offloads]", "no problems found\nexit 0");
    }

    @Test
    void withTlsOnlyAControllerOfItsAuthorityIsLetIn() throws Exception {
        String output = run("""
                new() { openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -noenc \\
                    -subj "/CN=$1" -keyout $1.key -out $1.pem "${@:2}" 2> /dev/null; }
                new ca; new stranger
                for name in switch controller; do
                    new $name -CA ca.pem -CAkey ca.key -addext basicConstraints=CA:FALSE \\
                        -addext subjectAltName=IP:127.0.0.1
                done
                as() { echo --p4runtime-ca ca.pem --p4runtime-cert $1.pem --p4runtime-key $1.key; }
                switch --rate 20M --p4runtime 0.0.0.0:9559 $(as switch)
                "${merp[@]}" controller --p4runtime 's1 9559 1 1-2' $(as stranger) > stranger.log 2>&1 & c=$!
                await 'trying again\\|switches=1' stranger.log; kill $c; wait $c
                grep -o 'trying again\\|switches=1' stranger.log
                controller $(as controller); reach; echo reached
                """);

        assertThat(output)
                .containsSubsequence("listening", "trying again", "reached")
                .doesNotContain("\nswitches=1");
    }

    /** In namespaces of its own, so every process and interface ends with the script. */
    private String run(String script) throws Exception {
        ProcessBuilder bash = new ProcessBuilder(
                "setpriv --pdeathsig KILL unshare --net --pid --fork --kill-child --mount-proc bash -c".split(" "));
        bash.command().addAll(List.of("merp=(\"$@\")\n" + NETWORK + script, "bash"));
        bash.command().addAll(JavaCommand.of(Main.class, List.of()));
        bash.environment().put("PATH", Sandbox.searchPath());
        Process process =
                bash.directory(folder.toFile()).redirectErrorStream(true).start();
        return new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    }
}
