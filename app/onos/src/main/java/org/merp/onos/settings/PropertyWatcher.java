package org.merp.onos.settings;

import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import org.onosproject.cfg.ComponentConfigService;
import org.onosproject.cfg.ConfigProperty;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Follows a component's properties. ONOS checks only their types, so a value that will not do is set back. */
public final class PropertyWatcher {
    private static final Logger LOG = LoggerFactory.getLogger(PropertyWatcher.class);

    private final ComponentConfigService service;
    private final String component;
    private Map<String, String> accepted;
    private AppSettings settings;

    /** The component must have registered its properties. */
    public PropertyWatcher(ComponentConfigService service, String component) {
        this.service = service;
        this.component = component;
        accepted = read(ConfigProperty::defaultValue);
        settings = new AppSettings(accepted);
    }

    /** Takes the present values: all together if they will do, since α bounds Θ, and otherwise one by one. */
    public AppSettings update() {
        Map<String, String> latest = read(ConfigProperty::value);
        if (accept(latest).isPresent()) {
            latest.forEach((name, value) -> {
                Map<String, String> tried = new TreeMap<>(accepted);
                tried.put(name, value);
                accept(tried).ifPresent(reason -> {
                    LOG.warn("{} cannot be '{}', and stays '{}': {}", name, value, accepted.get(name), reason);
                    service.setProperty(component, name, accepted.get(name));
                });
            });
        }
        return settings;
    }

    /** Returns why the values are refused, if they are. */
    private Optional<String> accept(Map<String, String> values) {
        try {
            if (!values.equals(accepted)) {
                settings = new AppSettings(values);
                accepted = values;
            }
            return Optional.empty();
        } catch (IllegalArgumentException refused) {
            return Optional.of(String.valueOf(refused.getMessage()));
        }
    }

    private Map<String, String> read(Function<ConfigProperty, String> value) {
        Map<String, String> values = new TreeMap<>();
        service.getProperties(component)
                .forEach(property -> values.put(
                        property.name(), String.valueOf(value.apply(property)).strip()));
        return values;
    }
}
