package org.merp.onos.platform;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Function;
import org.onosproject.event.EventListener;
import org.onosproject.event.ListenerService;
import org.onosproject.store.cluster.messaging.MessageSubject;

/** The listeners and handlers that a part of the app has given ONOS, to be taken back together. */
public final class Subscriptions implements AutoCloseable {
    /** Of the messages between nodes. It is part of their subjects, so nodes that differ in it ignore each other. */
    private static final int FORMAT_VERSION = 1;

    private final List<Runnable> undo = new ArrayList<>();

    public static MessageSubject subject(String name) {
        return new MessageSubject("merp-v" + FORMAT_VERSION + "-" + name);
    }

    public <E extends org.onosproject.event.Event<?, ?>, L extends EventListener<E>> void listen(
            ListenerService<E, L> service, L listener) {
        service.addListener(listener);
        undo.add(() -> service.removeListener(listener));
    }

    /** The handler runs on a messaging thread, and must not block. */
    public void receive(OnosServices onos, MessageSubject subject, Consumer<ByteBuffer> handler) {
        onos.messages.addSubscriber(subject, ByteBuffer::wrap, handler, Runnable::run);
        undo.add(() -> onos.messages.removeSubscriber(subject));
    }

    /** The handler runs on a messaging thread, and must not block. */
    public void answer(OnosServices onos, MessageSubject subject, Function<String, CompletableFuture<String>> handler) {
        onos.messages.<String, String>addSubscriber(
                subject,
                bytes -> new String(bytes, StandardCharsets.UTF_8),
                handler,
                text -> text.getBytes(StandardCharsets.UTF_8));
        undo.add(() -> onos.messages.removeSubscriber(subject));
    }

    @Override
    public void close() {
        undo.forEach(Runnable::run);
        undo.clear();
    }
}
