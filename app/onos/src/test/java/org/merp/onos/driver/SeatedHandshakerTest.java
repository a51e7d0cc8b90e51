package org.merp.onos.driver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.merp.onos.lab.ServiceWiring.partial;

import com.google.common.collect.ImmutableMap;
import java.lang.reflect.Field;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInfo;
import org.onlab.packet.IpAddress;
import org.onosproject.cluster.ControllerNode;
import org.onosproject.cluster.DefaultControllerNode;
import org.onosproject.cluster.NodeId;
import org.onosproject.drivers.p4runtime.P4RuntimeHandshaker;
import org.onosproject.mastership.MastershipInfo;
import org.onosproject.net.DeviceId;
import org.onosproject.net.MastershipRole;
import org.onosproject.net.driver.DefaultDriverData;
import org.onosproject.net.driver.DriverHandler;
import org.onosproject.p4runtime.api.P4RuntimeClient;

/** The second of three nodes, with a mock session. ONOS's election id is 20 for each term, less the preference. */
class SeatedHandshakerTest {
    private final Surroundings node = new Surroundings();

    private final SeatedHandshaker handshaker = new SeatedHandshaker() {
        @Override
        protected boolean setupBehaviour(String operation) {
            client = partial(P4RuntimeClient.class, node);
            return true;
        }
    };

    @BeforeEach
    void connect(TestInfo test) throws ReflectiveOperationException {
        Field p4DeviceId = P4RuntimeHandshaker.class.getDeclaredField("p4DeviceId");
        p4DeviceId.setAccessible(true);
        p4DeviceId.set(handshaker, 1L);
        handshaker.setHandler(partial(DriverHandler.class, node));
        String name = test.getTestMethod().orElseThrow().getName();
        handshaker.setData(new DefaultDriverData(null, DeviceId.deviceId("device:" + name)));
    }

    @Test
    void aStandbyKeepsItsElectionIdWhenItMovesUp() {
        handshaker.roleChanged(2, 5);
        handshaker.roleChanged(1, 5);

        assertThat(handshaker.getRole()).isEqualTo(MastershipRole.STANDBY);
        assertThat(node.electionIds).containsExactly(98, 98);
    }

    @Test
    void aNewMasterThatIsAskedForItsRoleTooSoonClaimsIt() {
        handshaker.roleChanged(1, 5);
        node.elected = MastershipRole.MASTER;

        assertThat(handshaker.getRole()).isEqualTo(MastershipRole.MASTER);
        assertThat(node.electionIds).containsExactly(98, 120);
    }

    @Test
    void aMasterThatTheSwitchHasTurnedDownSaysSo() {
        node.elected = MastershipRole.MASTER;
        handshaker.roleChanged(0, 6);
        node.primary = false;

        assertThat(handshaker.getRole()).isEqualTo(MastershipRole.STANDBY);
        assertThat(node.electionIds).containsExactly(120);
    }

    /** The methods of the session, and of ONOS's services in term 6. */
    private static final class Surroundings {
        final List<Integer> electionIds = new ArrayList<>();
        MastershipRole elected = MastershipRole.STANDBY;
        boolean primary;

        public Object get(Class<?> service) {
            return partial(service, this);
        }

        public ControllerNode getLocalNode() {
            return member("n2");
        }

        public Set<ControllerNode> getNodes() {
            return Stream.of("n1", "n2", "n3").map(Surroundings::member).collect(Collectors.toSet());
        }

        public MastershipInfo getMastershipFor(DeviceId device) {
            return new MastershipInfo(6, null, ImmutableMap.of(new NodeId("n2"), elected));
        }

        public boolean isServerReachable() {
            return true;
        }

        public boolean isSessionOpen(long device) {
            return true;
        }

        public boolean isMaster(long device) {
            return primary;
        }

        public void setMastership(long device, boolean master, BigInteger electionId) {
            primary = master;
            electionIds.add(electionId.intValueExact());
        }

        private static ControllerNode member(String name) {
            return new DefaultControllerNode(new NodeId(name), IpAddress.valueOf("127.0.0.1"));
        }
    }
}
