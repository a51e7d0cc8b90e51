package org.merp.sim.engine;

/** A packet in the fabric. Each scheme extends it with its own header. */
public abstract class Packet implements Event {
    public final SimFlow flow;

    /** Whether it goes from the flow's source to its destination. */
    public final boolean forward;

    /** Its size on the wire. */
    public final int bytes;

    Port[] route;
    int hop;

    protected Packet(SimFlow flow, boolean forward, int bytes) {
        this.flow = flow;
        this.forward = forward;
        this.bytes = bytes;
    }

    /** The packet has reached the host that it was sent to. */
    protected abstract void deliver();

    /** A switch is about to queue the packet at a port. This is where a scheme's switch logic runs. */
    protected void atSwitch(Port port) {}

    /** The number of links crossed so far: 1 at the first switch. */
    public final int hop() {
        return hop;
    }

    /** The ports that the packet leaves by, the host's first. Do not modify the array. */
    public final Port[] route() {
        return route;
    }

    /** Changes the rest of the way. The new route must agree with the links already crossed. */
    public final void reroute(Port[] changed) {
        route = changed;
    }

    /** The packet's last bit has reached the far end of a link. */
    @Override
    public final void fire() {
        route[hop].arrive(this);
    }
}
