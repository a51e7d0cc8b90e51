package org.merp.onos.driver;

import com.google.common.util.concurrent.Striped;
import java.util.Collection;
import java.util.concurrent.locks.Lock;
import java.util.function.Supplier;
import org.onosproject.drivers.p4runtime.P4RuntimeFlowRuleProgrammable;
import org.onosproject.net.flow.FlowEntry;
import org.onosproject.net.flow.FlowRule;

/**
 * Keeps writes out of a poll. ONOS reads a device's tables and then compares them with what it has written, so it takes
 * a row that changes in between for a fault, and deletes it.
 */
public final class SerialTableAccess extends P4RuntimeFlowRuleProgrammable {
    private static final Striped<Lock> LOCKS = Striped.lazyWeakLock(1024);

    @Override
    public Collection<FlowEntry> getFlowEntries() {
        return locked(super::getFlowEntries);
    }

    @Override
    public Collection<FlowRule> applyFlowRules(Collection<FlowRule> rules) {
        return locked(() -> super.applyFlowRules(rules));
    }

    @Override
    public Collection<FlowRule> removeFlowRules(Collection<FlowRule> rules) {
        return locked(() -> super.removeFlowRules(rules));
    }

    private <T> T locked(Supplier<T> work) {
        Lock lock = LOCKS.get(data().deviceId());
        lock.lock();
        try {
            return work.get();
        } finally {
            lock.unlock();
        }
    }
}
