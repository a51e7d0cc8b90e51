package org.merp.onos.driver;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.Optional;
import org.onosproject.drivers.p4runtime.AbstractP4RuntimePipelineProgrammable;
import org.onosproject.net.pi.model.PiPipeconf;

/** Gives a switch its compiled program. */
public final class ProgramLoader extends AbstractP4RuntimePipelineProgrammable {
    @Override
    public ByteBuffer createDeviceDataBuffer(PiPipeconf pipeconf) {
        try (InputStream program = pipeconf.extension(PiPipeconf.ExtensionType.BMV2_JSON)
                .or(() -> pipeconf.extension(PiPipeconf.ExtensionType.RAW_DEVICE_CONFIG))
                .orElseThrow(() -> new IllegalArgumentException(pipeconf.id() + " has no compiled program"))) {
            return ByteBuffer.wrap(program.readAllBytes());
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    @Override
    public Optional<PiPipeconf> getDefaultPipeconf() {
        return Optional.empty();
    }
}
