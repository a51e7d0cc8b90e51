package org.merp.system.testbed;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.merp.cli.Main;
import org.merp.dataplane.SwitchKind;
import org.merp.testbed.MachineRequirements;
import org.merp.testbed.sandbox.JavaCommand;
import org.merp.testbed.sandbox.Sandbox;

/** The embedded controller with switches as people start and wire them, outside the testbed. */
@Timeout(value = 150, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class RealPlainSwitchesTest {
    private static final String TOOLS = """
            mount -t sysfs sysfs /sys; ip link set lo up
            echo 1 > /proc/sys/net/ipv6/conf/default/disable_ipv6
            on() { nsenter -n -t "${host[$1]}" "${@:2}"; }
            host() { unshare --net sleep infinity & host[$1]=$!
                until [[ $(readlink /proc/$!/ns/net) != "$(readlink /proc/self/ns/net)" ]]; do sleep 0.01; done
                ip link add p$1 up type veth peer name eth0 netns $!
                on $1 sh -c "ip address add 10.0.0.$1/24 dev eth0; ip link set eth0 up; ip link set lo up"
                on $1 ethtool -K eth0 tx off > /dev/null; }
            await() { for _ in {1..800}; do grep -qs -e "$1" "$2" && return; sleep 0.05; done
                echo "no '$1' in $2:"; cat "$2"; exit 1; }
            controller() { "${merp[@]}" controller "${@:2}" > $1 2>&1 & c=$!; await listening $1; }
            reach() { for _ in {1..100}; do on $1 ping -c 1 -W 0.2 $2 > /dev/null && return; done; exit 1; }
            bmv2() { events=$(simple_switch_grpc --help 2>&1 | grep -qe --notifications-addr && echo ipc://$PWD/$RANDOM)
                simple_switch_grpc --no-p4 ${events:+--notifications-addr $events} "$@" >> bmv2.log 2>&1 & s=$!
                until ss -ltnp | grep -q "127.0.0.1.*pid=$s,"; do sleep 0.05; done; }
            receiver() { mkdir inbox; head -c 1000000 /dev/urandom > file
                on 2 "${merp[@]}" receive --bind 10.0.0.2 --port 9000 --dir inbox > receive.log 2>&1 &
                await 9000 receive.log; }
            send() { on 1 "${merp[@]}" send --rate 10M --rtt 3ms 10.0.0.2:9000 file > send.log 2>&1; }
            """;

    private static final String BMV2 = """
            host 1; host 2
            s1() { bmv2 -i 1@p1 -i 2@p2 -- --grpc-server-addr 127.0.0.1:9559 "$@"; }
            """;

    /** Hosts 1 and 2, and a Linux bridge between the interfaces t1 and t2. */
    private static final String BRIDGE = """
            ip link add between up type bridge
            for n in 1 2; do
                host $n; ip link add t$n up type veth peer name b$n; ip link set b$n master between up
            done
            """;

    /** Switch sN has host N, and the port tN. */
    private static final String BRIDGED_OVS = BRIDGE + """
            export OVS_RUNDIR=$PWD OVS_DBDIR=$PWD OVS_LOGDIR=$PWD OVS_SYSCONFDIR=$PWD
            daemon() { "$@" --pidfile --detach --no-chdir --log-file -vsyslog:off -vconsole:off; }
            ovsdb-tool create; daemon ovsdb-server --remote=punix:db.sock
            ovs-vsctl --no-wait init; daemon ovs-vswitchd --disable-system
            for n in 1 2; do
                ovs-vsctl add-br s$n -- set bridge s$n datapath_type=netdev fail_mode=secure \\
                    -- add-port s$n p$n -- add-port s$n t$n
            done
            host 3; ovs-vsctl add-port s2 p3
            on 3 python3 -uc "if True:
                import socket
                wire = socket.socket(socket.AF_PACKET, socket.SOCK_RAW, socket.htons(3)); print('ready')
                while frame := wire.recv(2000):
                    kind, at = {0x00: ('IP', 30), 0x06: ('ARP', 38)}.get(frame[13], ('probe', 0))
                    print(kind, socket.inet_ntoa(frame[at:at + 4]))" > bystander &
            await ready bystander
            """;

    /** Passes OpenFlow on, but has the switch claim meters of kilobits only. */
    private static final String KILOBIT_RELAY = """
            import socket, threading
            def relay(source, sink):
                stream = source.makefile("rb")
                while header := stream.read(4):
                    message = bytearray(header + stream.read(int.from_bytes(header[2:], "big") - 4))
                    if message[1] == 19 and message[8:10] == bytes([0, 11]):
                        message[27] &= ~2
                    sink.sendall(message)
            server = socket.create_server(("127.0.0.1", 6000))
            print("ready", flush=True)
            switch = server.accept()[0]
            controller = socket.create_connection(("127.0.0.1", 6653))
            threading.Thread(target=relay, args=(controller, switch)).start()
            relay(switch, controller)
            """;

    @TempDir
    Path folder;

    @Test
    void bmv2WithOneQueueCarriesATransferAndIsWarnedOfOnce() throws Exception {
        String output = run(SwitchKind.BMV2, BMV2 + """
                s1 --cpu-port 255; controller log --p4runtime 's1 9559 0 1-2@10M' --rtt 3ms
                reach 1 10.0.0.2; receiver; send; cmp file inbox/file && echo intact
                await priority-queues log; sleep 8
                """);

        assertThat(output).contains("intact");
        assertThat(warnings("log")).singleElement().asString().contains("s1", "--priority-queues 4");
    }

    @Test
    void bmv2WithoutItsCpuPortIsWarnedOfOnce() throws Exception {
        run(SwitchKind.BMV2, BMV2 + """
                s1; controller log --p4runtime 's1 9559 0 1-2'
                await cpu-port log; sleep 8
                """);

        assertThat(warnings("log")).singleElement().asString().contains("s1", "--cpu-port 255");
    }

    @Test
    void bmv2WithAnotherDeviceIdIsWarnedOfOnce() throws Exception {
        run(SwitchKind.BMV2, BMV2 + """
                s1 --cpu-port 255; controller log --p4runtime 's1 9559 1 1-2'
                await device-id log; sleep 6
                """);

        assertThat(warnings("log")).singleElement().asString().contains("s1", "--device-id is not 1");
        assertThat(Files.readString(folder.resolve("log"))).containsOnlyOnce("installing it");
    }

    @Test
    void soundBmv2RaisesNoAlarmThoughItPausesAndPassesBetweenTwoControllers() throws Exception {
        run(SwitchKind.BMV2, BMV2 + """
                s1 --cpu-port 255 --priority-queues 4; controller older --p4runtime 's1 9559 0 1-2'
                await 's1 connected' older; kill -STOP $s; sleep 6; kill -CONT $s
                reach 1 10.0.0.2; sleep 5; cp older alone
                controller newer --p4runtime 's1 9559 0 1-2' --api 0 --web 0
                await hosts=2 newer; await 'another controller' older; sleep 5
                kill $c; until (($(grep -c 's1 connected' older) == 2)); do sleep 0.05; done
                """);

        assertThat(warnings("alone")).isEmpty();
        assertThat(warnings("newer")).isEmpty();
    }

    /** Switch N has host N, and its port 2 leads to a Linux bridge. */
    @ParameterizedTest
    @EnumSource(names = {"BMV2", "LINUX"})
    void p4SwitchesWorkThroughABridgeAndCountTheirPortsWithoutAlarm(SwitchKind kind) throws Exception {
        String start = kind == SwitchKind.BMV2 ? """
                for n in 1 2; do
                    bmv2 --device-id $n --thrift-port 909$n -i 1@p$n -i 2@t$n \\
                        -- --grpc-server-addr 127.0.0.1:956$n --cpu-port 255 --priority-queues 4
                done
                switches=(--p4runtime 's1 9561 1 1-2' --p4runtime 's2 9562 2 1-2')
                """ : """
                "${merp[@]}" switch --rate 10M --interface={1:1@p1,1:2@t1,2:1@p2,2:2@t2} > switch.log 2>&1 &
                await listening switch.log
                switches=(--p4runtime 's1 9559 1 1-2' --p4runtime 's2 9559 2 1-2')
                """;
        String output = run(kind, BRIDGE + start + """
                controller log "${switches[@]}" --link-rate 10M --rtt 3ms; await 'switches=2 links=1' log
                reach 1 10.0.0.2; receiver; head -c 60000000 /dev/zero > file; send &
                python3 -c "if True:
                    import json, time, urllib.request
                    for _ in range(400):
                        links = json.load(urllib.request.urlopen('http://127.0.0.1:6655/v1/links'))['links']
                        sent = sum(link['measured_bps'] for link in links if link['from'] == '10.0.0.1')
                        busy = [link for link in links if link.get('measured_by') == 'counter'
                            and 1e6 < 0.75 * sent < link['measured_bps'] < 1.25 * sent]
                        if len(busy) == 2: break
                        time.sleep(0.1)
                    print(links)
                    for link in busy: print('counted', link['from'], link['to'])"
                """);

        assertThat(output).contains("counted s1 s2", "counted s2 10.0.0.2");
        assertThat(warnings("log")).isEmpty();
    }

    /** One network for four cases, since starting it is most of the time. */
    @Test
    void openVSwitchWorksThroughABridgeWithKilobitMetersAndAGatewayAndOffloadsAreNamed() throws Exception {
        Files.writeString(folder.resolve("relay.py"), KILOBIT_RELAY);
        String output = run(SwitchKind.OPEN_VSWITCH, BRIDGED_OVS + """
                python3 relay.py > relay.log 2>&1 & await ready relay.log
                controller log --link-rate 10M
                ovs-vsctl set-controller s1 tcp:127.0.0.1:6000 -- set-controller s2 tcp:127.0.0.1:6653
                await 'switches=2 links=1' log; reach 1 10.0.0.2; reach 1 10.0.0.3
                echo "kilobit meters: $(ovs-ofctl -O OpenFlow13 dump-meters s1 | grep -c kbps)"

                on 1 sysctl -qw net.ipv4.neigh.eth0.mcast_solicit=1; on 1 ping -c 1 -W 0.1 10.0.0.99 > /dev/null

                # Host 2 is the gateway to a network of more addresses than its port may have.
                on 2 ip route add local 10.9.0.0/16 dev lo; on 1 ip route add 10.9.0.0/16 via 10.0.0.2
                datagrams() { on $1 python3 -c "if True:
                    import socket, time
                    for n in range(300):
                        with socket.socket(type=socket.SOCK_DGRAM) as out:
                            out.bind(($2, 0)); out.sendto(b'x', ($3, 9)); time.sleep(0.002)"; }
                datagrams 2 "f'10.9.{n // 200}.{n % 200 + 1}'" "'10.0.0.1'"; await hosts=258 log
                datagrams 1 "''" "f'10.9.{7 + n // 200}.{n % 200 + 1}'"; reach 1 10.9.9.9

                on 1 ethtool -K eth0 tx on > /dev/null; head -c 1000000 /dev/urandom > file
                send & await 'UDP checksums' log
                """);

        assertThat(output).contains("kilobit meters: 2");
        assertThat(Files.readString(folder.resolve("bystander")))
                .containsOnlyOnce("ARP 10.0.0.99")
                .doesNotContain("IP 10.9.");
        assertThat(warnings("log")).singleElement().asString().contains("10.0.0.1", "merp queues");
    }

    private List<String> warnings(String log) throws Exception {
        return Files.readAllLines(folder.resolve(log)).stream()
                .filter(line -> line.contains("WARN"))
                .toList();
    }

    /** In namespaces of its own, so every process and interface ends with the script. */
    private String run(SwitchKind kind, String script) throws Exception {
        List<String> missing = MachineRequirements.missing(kind);
        assumeTrue(missing.isEmpty(), () -> "needs " + String.join("; ", missing));
        ProcessBuilder bash = new ProcessBuilder(
                "setpriv --pdeathsig KILL unshare --net --pid --fork --kill-child --mount-proc bash -c".split(" "));
        bash.command().addAll(List.of("merp=(\"$@\")\n" + TOOLS + script, "bash"));
        bash.command().addAll(JavaCommand.of(Main.class, List.of()));
        bash.environment().put("PATH", Sandbox.searchPath());
        Process process =
                bash.directory(folder.toFile()).redirectErrorStream(true).start();
        String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertThat(process.waitFor()).as(output).isZero();
        return output;
    }
}
