package org.merp.onos.platform;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.onlab.util.KryoNamespace;
import org.onosproject.net.flow.DefaultTrafficTreatment;
import org.onosproject.net.flow.TrafficTreatment;
import org.onosproject.store.serializers.KryoNamespaces;
import org.onosproject.store.service.Serializer;

/** Each serializer stands for that of one node's flow rule store. */
class DscpSerializationTest {
    private final Serializer sender = stock();
    private final Serializer receiver = stock();

    @Test
    void aTreatmentThatSetsTheDscpPassesOnlyOnceItIsAdded() throws Exception {
        TrafficTreatment marking =
                DefaultTrafficTreatment.builder().setIpDscp((byte) 11).build();
        assertThatThrownBy(() -> sender.encode(marking)).hasMessageContaining("ModDscpInstruction");

        DscpSerialization.addTo(sender);
        DscpSerialization.addTo(receiver);
        DscpSerialization.addTo(receiver);

        assertThat(receiver.<TrafficTreatment>decode(sender.encode(marking))).isEqualTo(marking);
    }

    @Test
    void otherMessagesKeepTheirBytes() throws Exception {
        TrafficTreatment other = DefaultTrafficTreatment.builder().transition(2).build();

        DscpSerialization.addTo(sender);

        assertThat(sender.encode(other)).isEqualTo(receiver.encode(other));
    }

    private static Serializer stock() {
        return Serializer.using(
                KryoNamespace.newBuilder().register(KryoNamespaces.API).build());
    }
}
