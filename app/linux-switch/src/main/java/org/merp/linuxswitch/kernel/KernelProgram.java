package org.merp.linuxswitch.kernel;

import com.google.common.base.Ascii;
import com.google.common.hash.Hashing;
import com.google.common.io.Resources;
import com.sun.jna.Memory;
import com.sun.jna.Native;
import com.sun.jna.Pointer;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;
import org.merp.linux.Libc;
import org.merp.linux.NetworkDevice;
import org.merp.pipeconf.Pipeconf;

/**
 * One switch's copy of the eBPF program, with its maps. Nothing is pinned: a tc filter keeps the program in the kernel,
 * the program keeps its maps, and a later process finds both from the interface.
 */
@SuppressWarnings("ByteBufferBackingArray") // Every buffer is a whole array of its own.
public final class KernelProgram implements AutoCloseable {
    /** The filter's priority, "MR", by which it is known as ours. */
    static final int FILTER_PRIORITY = 0x4d52;

    private static final long LAYOUT = Hashing.sha256()
            .hashBytes(Pipeconf.config().getP4Info().toByteArray())
            .asLong();
    private static final int EPERM = 1;
    private static final int ENOSYS = 38;
    private static final int MOST_MAPS = 64;

    /** The kernel keeps only this much of a map's name. */
    private static final int NAME_CHARACTERS = 15;

    private final LibBpf bpf;
    private final Pointer object;
    private final Map<String, BpfMap> maps = new HashMap<>();
    private boolean adopted;

    private KernelProgram(LibBpf bpf, Pointer object) {
        this.bpf = bpf;
        this.object = object;
    }

    /**
     * Loads the program, and attaches it nowhere. If one of these interfaces still runs an earlier process's switch of
     * this device id, and of the same layout, the new program shares that one's maps.
     */
    public static KernelProgram load(long deviceId, List<NetworkDevice> interfaces) throws IOException {
        LibBpf bpf = LibBpf.open();
        byte[] compiled = Resources.toByteArray(Resources.getResource(KernelProgram.class, "merp.o"));
        try (Memory memory = new Memory(compiled.length)) {
            memory.write(0, compiled, 0, compiled.length);
            Pointer object = bpf.openMem(memory, compiled.length, null);
            if (object == null) {
                throw new IOException("libbpf cannot read the program; it needs a 64-bit little-endian machine");
            }
            KernelProgram program = new KernelProgram(bpf, object);
            interfaces.forEach(device -> program.adopt(deviceId, device));
            program.loadIntoKernel();
            program.settings().set(SwitchSettings.Word.LAYOUT, LAYOUT);
            program.settings().set(SwitchSettings.Word.DEVICE_ID, deviceId);
            return program;
        }
    }

    /** Whether it has an earlier process's tables. */
    public boolean isAdopted() {
        return adopted;
    }

    public BpfMap map(String name) {
        return Objects.requireNonNull(maps.get(name), name);
    }

    public SwitchSettings settings() {
        return new SwitchSettings(map("settings"));
    }

    /** What has been attached stays in the kernel. */
    @Override
    public void close() {
        bpf.close(object);
    }

    LibBpf library() {
        return bpf;
    }

    /** Takes the place of any earlier program of ours in one step. The interface must have a {@code clsact} qdisc. */
    void attach(NetworkDevice device) throws IOException {
        int replace = 1;
        ByteBuffer options =
                filter().putInt(8, bpf.fd(bpf.nextProgram(object, null))).putInt(12, replace);
        int result = bpf.tcAttach(ingress(device), options.array());
        if (result < 0) {
            throw new IOException("cannot attach the program to " + device.name() + " (error " + -result
                    + "); the kernel needs cls_bpf");
        }
    }

    private void loadIntoKernel() throws IOException {
        int error = -bpf.load(object);
        if (error != 0) {
            close();
            throw new IOException(
                    switch (error) {
                        case EPERM ->
                            "loading an eBPF program needs root, or the capabilities BPF, PERFMON,"
                                    + " NET_ADMIN and NET_RAW";
                        case ENOSYS -> "this kernel has no eBPF";
                        default ->
                            "this kernel refuses the eBPF program (error " + error
                                    + "); it needs Linux 5.8 or later, with cls_bpf";
                    });
        }
        for (Pointer map : objectMaps()) {
            String name = bpf.name(map);
            maps.put(
                    name,
                    new BpfMap(
                            bpf,
                            bpf.findMapFdByName(object, name),
                            bpf.keySize(map),
                            bpf.valueSize(map),
                            bpf.maxEntries(map)));
        }
    }

    private void adopt(long deviceId, NetworkDevice device) {
        Map<String, BpfMap> found = adopted ? Map.of() : mapsAttachedTo(device);
        Function<Pointer, BpfMap> earlier = map -> found.get(Ascii.truncate(bpf.name(map), NAME_CHARACTERS, ""));
        // The others hold the program's own constants.
        List<Pointer> wanted = objectMaps().stream()
                .filter(map -> !bpf.name(map).contains("."))
                .toList();
        boolean fits = wanted.stream()
                .allMatch(map -> earlier.apply(map) != null
                        && earlier.apply(map).hasShape(bpf.keySize(map), bpf.valueSize(map), bpf.maxEntries(map)));
        SwitchSettings settings = new SwitchSettings(found.get("settings"));
        if (fits
                && settings.get(SwitchSettings.Word.LAYOUT) == LAYOUT
                && settings.get(SwitchSettings.Word.DEVICE_ID) == deviceId) {
            wanted.forEach(map -> bpf.reuseFd(map, earlier.apply(map).descriptor()));
            adopted = true;
        }
        found.values().forEach(map -> Libc.C.close(map.descriptor()));
    }

    /** The offsets are those of {@code bpf_prog_info} and {@code bpf_map_info}. */
    private Map<String, BpfMap> mapsAttachedTo(NetworkDevice device) {
        Map<String, BpfMap> found = new HashMap<>();
        ByteBuffer options = filter();
        int program = bpf.tcQuery(ingress(device), options.array()) < 0 ? -1 : bpf.progGetFdById(options.getInt(16));
        if (program < 0) {
            return found;
        }
        try (Memory ids = new Memory((long) MOST_MAPS * Integer.BYTES)) {
            ByteBuffer info =
                    info(program, BpfMap.allocate(64).putInt(52, MOST_MAPS).putLong(56, Pointer.nativeValue(ids)));
            for (int id : ids.getIntArray(0, Math.min(MOST_MAPS, info.getInt(52)))) {
                int descriptor = bpf.mapGetFdById(id);
                ByteBuffer map = info(descriptor, BpfMap.allocate(40));
                found.put(
                        Native.toString(Arrays.copyOfRange(map.array(), 24, 40)),
                        new BpfMap(bpf, descriptor, map.getInt(8), map.getInt(12), map.getInt(16)));
            }
        }
        Libc.C.close(program);
        return found;
    }

    private ByteBuffer info(int descriptor, ByteBuffer info) {
        bpf.objGetInfoByFd(descriptor, info.array(), new int[] {info.capacity()});
        return info;
    }

    private List<Pointer> objectMaps() {
        return Stream.iterate(bpf.nextMap(object, null), Objects::nonNull, map -> bpf.nextMap(object, map))
                .toList();
    }

    /** A {@code bpf_tc_hook}. */
    private static byte[] ingress(NetworkDevice device) {
        return BpfMap.allocate(24).putLong(24).putInt(device.index()).putInt(1).array();
    }

    /** A {@code bpf_tc_opts} that names our filter. */
    private static ByteBuffer filter() {
        return BpfMap.allocate(32).putLong(32).putInt(20, 1).putInt(24, FILTER_PRIORITY);
    }
}
