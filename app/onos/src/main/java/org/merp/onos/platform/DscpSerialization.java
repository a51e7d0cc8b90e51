package org.merp.onos.platform;

import java.lang.reflect.Field;
import org.onlab.util.KryoNamespace;
import org.onosproject.net.flow.FlowRuleStore;
import org.onosproject.net.flow.instructions.L3ModificationInstruction.ModDscpInstruction;
import org.onosproject.store.service.Serializer;
import org.slf4j.LoggerFactory;

/**
 * Lets a rule that sets the DSCP pass between nodes. ONOS has left that action out of its serializers, so such a rule
 * reaches no switch that has another master, and no backup. The addition changes no other message, and holds none of
 * the app's classes. It stays when the app stops, since its rules may.
 */
public final class DscpSerialization {
    /** The same on every node and in every release, and far above ONOS's own. */
    private static final int TYPE_ID = 4000;

    private DscpSerialization() {}

    public static void install(FlowRuleStore store) {
        Class<?> type = store.getClass();
        try {
            addTo((Serializer) field(type, "serializer").get(store));
            Class<?> table = Class.forName(type.getPackageName() + ".DeviceFlowTable", true, type.getClassLoader());
            addTo((Serializer) field(table, "SERIALIZER").get(null));
        } catch (ReflectiveOperationException otherOnos) {
            LoggerFactory.getLogger(DscpSerialization.class)
                    .warn("this ONOS's rule store is unknown, so a cluster's OpenFlow switches may get no queues");
        }
    }

    /** A namespace cannot be changed, but it can be given the coders of a wider one. */
    static void addTo(Serializer serializer) throws ReflectiveOperationException {
        KryoNamespace own =
                (KryoNamespace) field(serializer.getClass(), "val$kryo").get(serializer);
        KryoNamespace wider = KryoNamespace.newBuilder()
                .register(own)
                .nextId(TYPE_ID)
                .register(ModDscpInstruction.class)
                .build();
        Field coders = field(KryoNamespace.class, "pool");
        coders.set(own, coders.get(wider));
    }

    private static Field field(Class<?> type, String name) throws NoSuchFieldException {
        Field field = type.getDeclaredField(name);
        field.setAccessible(true);
        return field;
    }
}
