package org.merp.dataplane.p4;

import org.merp.pipeconf.Pipeconf;
import p4.v1.P4RuntimeOuterClass.ForwardingPipelineConfig;

/** A compiled program that a controller can push, and the pipeline that it gives a switch. */
public final class P4Program {
    public final P4Pipeline pipeline;
    public final ForwardingPipelineConfig config;

    P4Program(P4Pipeline pipeline, ForwardingPipelineConfig config) {
        this.pipeline = pipeline;
        this.config = config;
    }

    public static P4Program v1model() {
        return new P4Program(V1Pipeline.INSTANCE, Pipeconf.config());
    }
}
