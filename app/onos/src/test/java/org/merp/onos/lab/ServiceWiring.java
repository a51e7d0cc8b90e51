package org.merp.onos.lab;

import com.google.common.base.Defaults;
import java.lang.reflect.Field;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Proxy;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.Dictionary;
import java.util.Hashtable;
import java.util.Set;
import org.merp.onos.platform.OnosServices;
import org.osgi.service.component.ComponentContext;

/** Does OSGi's part: it gives components the services that they refer to, and starts and stops them. */
public final class ServiceWiring implements AutoCloseable {
    private static final ComponentContext NO_PROPERTIES = partial(ComponentContext.class, new Object() {
        public Dictionary<String, Object> getProperties() {
            return new Hashtable<>();
        }
    });

    private final Deque<Object> services = new ArrayDeque<>();
    private final Deque<Object> started = new ArrayDeque<>();

    /** An implementation of a large interface from an object that has some of its methods. The others do nothing. */
    public static <T> T partial(Class<T> type, Object some) {
        return type.cast(Proxy.newProxyInstance(
                type.getClassLoader(), new Class<?>[] {type}, (proxy, method, arguments) -> {
                    try {
                        Method own = some.getClass().getMethod(method.getName(), method.getParameterTypes());
                        own.setAccessible(true);
                        return own.invoke(some, arguments);
                    } catch (NoSuchMethodException absent) {
                        Class<?> result = method.getReturnType();
                        return result.isAssignableFrom(Set.class)
                                ? Set.of()
                                : result == void.class ? null : Defaults.defaultValue(result);
                    } catch (InvocationTargetException failure) {
                        throw failure.getCause();
                    }
                }));
    }

    /** Later services hide earlier ones. */
    public <T> T offer(T service) {
        services.addFirst(service);
        return service;
    }

    public ServiceWiring copy() {
        ServiceWiring copy = new ServiceWiring();
        copy.services.addAll(services);
        return copy;
    }

    public <T> T start(T component) {
        call(inject(component), "activate");
        started.addFirst(component);
        return offer(component);
    }

    public <T> T inject(T component) {
        for (Class<?> type = component.getClass(); type != null; type = type.getSuperclass()) {
            for (Field field : type.getDeclaredFields()) {
                Class<?> wanted = field.getType();
                boolean isService =
                        wanted.getName().matches("org\\.onosproject\\..*(Service|Store|Registry)|.*OnosServices");
                if (isService
                        && (wanted.isInterface() || wanted == OnosServices.class)
                        && !Modifier.isFinal(field.getModifiers())) {
                    set(
                            field,
                            component,
                            services.stream()
                                    .filter(wanted::isInstance)
                                    .findFirst()
                                    .orElseGet(() -> partial(wanted, new Object())));
                }
            }
        }
        return component;
    }

    @Override
    public void close() {
        while (!started.isEmpty()) {
            call(started.remove(), "deactivate");
        }
    }

    /** Calls a life-cycle method, if there is one. */
    public static void call(Object component, String name) {
        for (Method method : component.getClass().getDeclaredMethods()) {
            if (method.getName().equals(name)) {
                try {
                    method.setAccessible(true);
                    method.invoke(
                            component,
                            Collections.nCopies(method.getParameterCount(), NO_PROPERTIES)
                                    .toArray());
                } catch (ReflectiveOperationException failure) {
                    throw new IllegalStateException(failure);
                }
            }
        }
    }

    static void set(Field field, Object component, Object service) {
        try {
            field.setAccessible(true);
            field.set(component, service);
        } catch (IllegalAccessException failure) {
            throw new IllegalStateException(failure);
        }
    }
}
