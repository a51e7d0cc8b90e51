package org.merp.onos.driver;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.merp.onos.lab.ServiceWiring;
import org.onosproject.net.DeviceId;
import org.onosproject.net.pi.impl.PiPipeconfManager;
import org.onosproject.net.pi.model.PiPipeconfId;
import org.onosproject.net.pi.service.PiPipeconfMappingStore;

class PipeconfBindingCacheTest {
    private static final DeviceId DEVICE = DeviceId.deviceId("device:s1");

    private final Map<DeviceId, PiPipeconfId> stored = new HashMap<>();
    private int reads;

    @Test
    void onosReadsABindingOnceWhileTheCacheIsInPlace() {
        ServiceWiring wiring = new ServiceWiring();
        wiring.offer(ServiceWiring.partial(PiPipeconfMappingStore.class, new Object() {
            public PiPipeconfId getPipeconfId(DeviceId device) {
                reads++;
                return stored.get(device);
            }
        }));
        PiPipeconfManager manager = wiring.inject(new PiPipeconfManager());
        PipeconfBindingCache.install(manager);
        assertThat(manager.ofDevice(DEVICE)).isEmpty();

        // As another node would bind it.
        stored.put(DEVICE, AppPipeconfs.V1MODEL);
        assertThat(List.of(manager.ofDevice(DEVICE), manager.ofDevice(DEVICE)))
                .containsOnly(Optional.of(AppPipeconfs.V1MODEL));
        assertThat(reads).isEqualTo(2);

        PipeconfBindingCache.remove(manager);
        assertThat(manager.ofDevice(DEVICE)).contains(AppPipeconfs.V1MODEL);
        assertThat(reads).isEqualTo(3);
    }
}
