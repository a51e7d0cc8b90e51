package org.merp.bench.measure;

import com.sun.management.OperatingSystemMXBean;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryPoolMXBean;
import java.lang.management.MemoryType;
import java.util.stream.LongStream;

/** What this JVM has used. */
public final class ProcessUsage {
    /** The serial collector leaves some dead objects in place on three full collections out of four. */
    private static final int COLLECTIONS = 4;

    private ProcessUsage() {}

    /** The processor time of all threads, the collector's and the compiler's too. */
    public static long cpuNanos() {
        return ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class).getProcessCpuTime();
    }

    /** The size of the objects that are still reachable. */
    public static long liveBytes() {
        return LongStream.generate(ProcessUsage::collect)
                .limit(COLLECTIONS)
                .min()
                .orElseThrow();
    }

    private static long collect() {
        System.gc();
        return ManagementFactory.getMemoryPoolMXBeans().stream()
                .filter(pool -> pool.getType() == MemoryType.HEAP)
                .map(MemoryPoolMXBean::getCollectionUsage)
                .mapToLong(usage -> usage == null ? 0 : usage.getUsed())
                .sum();
    }
}
