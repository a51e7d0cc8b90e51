package org.merp.transport.stream;

import java.io.IOException;
import org.merp.transport.wire.TransferStatus;

/** Says why the far end will not take a flow. */
public final class FlowRefusal extends IOException {
    private static final long serialVersionUID = 1;

    public final TransferStatus status;

    public FlowRefusal(TransferStatus status) {
        super(status.meaning());
        this.status = status;
    }
}
