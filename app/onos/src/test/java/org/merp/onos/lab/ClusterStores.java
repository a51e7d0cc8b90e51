package org.merp.onos.lab;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.InputStream;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import org.onosproject.cfg.ConfigProperty;
import org.onosproject.core.ApplicationId;
import org.onosproject.net.DeviceId;
import org.onosproject.net.config.basics.BasicDeviceConfig;
import org.onosproject.net.flow.DefaultFlowEntry;
import org.onosproject.net.flow.oldbatch.FlowRuleBatchEntry;
import org.onosproject.net.flow.oldbatch.FlowRuleBatchEvent;
import org.onosproject.net.flow.oldbatch.FlowRuleBatchOperation;
import org.onosproject.net.flow.oldbatch.FlowRuleBatchRequest;
import org.onosproject.net.meter.Meter;
import org.onosproject.net.meter.MeterKey;
import org.onosproject.net.meter.MeterStoreResult;
import org.onosproject.store.trivial.SimpleFlowRuleStore;

/** What ONOS's in-memory stores lack, made to act like the distributed ones that it runs with. */
final class ClusterStores {
    private ClusterStores() {}

    /** A rule replaces one with its match, and a batch keeps its id. */
    static final class FlowRules extends SimpleFlowRuleStore {
        @Override
        public void storeBatch(FlowRuleBatchOperation batch) {
            for (FlowRuleBatchEntry operation : batch.getOperations()) {
                if (operation.operator() == FlowRuleBatchEntry.FlowRuleOperation.REMOVE) {
                    deleteFlowRule(operation.target());
                } else {
                    removeFlowRule(new DefaultFlowEntry(operation.target()));
                    storeFlowRule(operation.target());
                }
            }
            notifyDelegate(FlowRuleBatchEvent.requested(
                    new FlowRuleBatchRequest(batch.id(), Set.copyOf(batch.getOperations())), batch.deviceId()));
        }
    }

    static final class Meters {
        final Map<MeterKey, Meter> all = new ConcurrentHashMap<>();

        public CompletableFuture<MeterStoreResult> addOrUpdateMeter(Meter meter) {
            all.put(MeterKey.key(meter.deviceId(), meter.meterCellId()), meter);
            return new CompletableFuture<>();
        }

        public CompletableFuture<MeterStoreResult> deleteMeter(Meter meter) {
            all.remove(MeterKey.key(meter.deviceId(), meter.meterCellId()));
            return new CompletableFuture<>();
        }

        public Meter getMeter(MeterKey key) {
            return all.get(key);
        }

        public void purgeMeters(DeviceId device, ApplicationId app) {
            all.values().removeIf(meter -> meter.deviceId().equals(device) && app.equals(meter.appId()));
        }

        public Collection<Meter> getAllMeters() {
            return List.copyOf(all.values());
        }

        public Collection<Meter> getAllMeters(DeviceId device) {
            return all.values().stream()
                    .filter(meter -> meter.deviceId().equals(device))
                    .toList();
        }
    }

    static final class Configuration {
        private final Map<DeviceId, BasicDeviceConfig> devices = new ConcurrentHashMap<>();

        void setDriver(DeviceId device, String driver) {
            ObjectMapper json = new ObjectMapper();
            BasicDeviceConfig config = new BasicDeviceConfig();
            config.init(device, "basic", json.createObjectNode(), json, applied -> {});
            devices.put(device, config.driver(driver));
        }

        public Object getConfig(Object subject, Class<?> type) {
            return type == BasicDeviceConfig.class ? devices.get(subject) : null;
        }
    }

    /** Reads the component's real definitions. */
    static final class Properties {
        private final Map<String, ConfigProperty> all = new ConcurrentHashMap<>();

        public void registerProperties(Class<?> component) throws IOException {
            try (InputStream definitions = component.getResourceAsStream("Merp.cfgdef")) {
                if (definitions != null) {
                    org.onosproject.cfg.impl.ConfigPropertyDefinitions.read(definitions)
                            .forEach(property -> all.putIfAbsent(property.name(), property));
                }
            }
        }

        public Set<ConfigProperty> getProperties(String component) {
            return Set.copyOf(all.values());
        }

        public ConfigProperty getProperty(String component, String name) {
            return all.get(name);
        }

        public void setProperty(String component, String name, String value) {
            all.put(name, ConfigProperty.setProperty(all.get(name), value));
        }
    }
}
