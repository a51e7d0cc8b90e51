package org.merp.onos.driver;

import java.lang.reflect.Field;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.UnaryOperator;
import org.onosproject.net.DeviceId;
import org.onosproject.net.pi.model.PiPipeconfId;
import org.onosproject.net.pi.service.PiPipeconfMappingStore;
import org.onosproject.net.pi.service.PiPipeconfMappingStoreDelegate;
import org.onosproject.net.pi.service.PiPipeconfService;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Remembers which pipeconf each device has. ONOS asks the cluster's store for that eight times for each packet-in, and
 * more for each write, although it never changes a binding. It has no setting for this, so the cache is put in front of
 * the store inside ONOS's pipeconf manager, for as long as the app is active.
 */
public final class PipeconfBindingCache implements PiPipeconfMappingStore {
    private static final Logger LOG = LoggerFactory.getLogger(PipeconfBindingCache.class);

    /** The one that is installed on this node. */
    private static volatile PipeconfBindingCache installed;

    private final PiPipeconfMappingStore store;
    private final Map<DeviceId, PiPipeconfId> bindings = new ConcurrentHashMap<>();

    PipeconfBindingCache(PiPipeconfMappingStore store) {
        this.store = store;
    }

    public static void install(PiPipeconfService manager) {
        replace(manager, store -> {
            installed = new PipeconfBindingCache(store);
            return installed;
        });
    }

    /** The device may have left the app's program, on any node's order. */
    static void forget(DeviceId device) {
        if (installed != null) {
            installed.bindings.remove(device);
        }
    }

    /** Forgets all other devices, whose bindings another node may have dropped. */
    static void retain(Set<DeviceId> devices) {
        if (installed != null) {
            installed.bindings.keySet().retainAll(devices);
        }
    }

    public static void remove(PiPipeconfService manager) {
        replace(manager, store -> store instanceof PipeconfBindingCache ? ((PipeconfBindingCache) store).store : store);
    }

    @Override
    public PiPipeconfId getPipeconfId(DeviceId device) {
        // Only the general device provider binds, and OpenFlow's devices are not its.
        if (device.uri().getScheme().equals("of")) {
            return null;
        }
        PiPipeconfId binding = bindings.get(device);
        if (binding == null) {
            binding = store.getPipeconfId(device);
            if (AppPipeconfs.isOurs(binding)) {
                bindings.put(device, binding);
            }
        }
        return binding;
    }

    @Override
    public Set<DeviceId> getDevices(PiPipeconfId pipeconf) {
        return store.getDevices(pipeconf);
    }

    @Override
    public void createOrUpdateBinding(DeviceId device, PiPipeconfId pipeconf) {
        store.createOrUpdateBinding(device, pipeconf);
        bindings.remove(device);
    }

    @Override
    public void removeBinding(DeviceId device) {
        store.removeBinding(device);
        bindings.remove(device);
    }

    @Override
    public void setDelegate(PiPipeconfMappingStoreDelegate delegate) {
        store.setDelegate(delegate);
    }

    @Override
    public void unsetDelegate(PiPipeconfMappingStoreDelegate delegate) {
        store.unsetDelegate(delegate);
    }

    @Override
    public boolean hasDelegate() {
        return store.hasDelegate();
    }

    private static void replace(PiPipeconfService manager, UnaryOperator<PiPipeconfMappingStore> change) {
        try {
            Field store = manager.getClass().getDeclaredField("pipeconfMappingStore");
            store.setAccessible(true);
            store.set(manager, change.apply((PiPipeconfMappingStore) store.get(manager)));
        } catch (ReflectiveOperationException otherOnos) {
            LOG.warn("this ONOS's pipeconf bindings cannot be cached, so it will take fewer flows a second");
        }
    }
}
