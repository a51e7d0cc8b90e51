package org.merp.linuxswitch.kernel;

import com.sun.jna.Callback;
import com.sun.jna.Library;
import com.sun.jna.Native;
import com.sun.jna.Pointer;
import java.io.IOException;
import org.merp.linux.CName;

/** The calls of libbpf 1.x that the switch uses. One that fails returns null, or a negative error number. */
interface LibBpf extends Library {
    /** Receives one record of a ring buffer, and returns 0. */
    interface RecordCallback extends Callback {
        int invoke(Pointer context, Pointer data, long size);
    }

    static LibBpf open() throws IOException {
        try {
            LibBpf bpf = Native.load("libbpf.so.1", LibBpf.class, CName.OPTIONS);
            bpf.setPrint(null);
            return bpf;
        } catch (UnsatisfiedLinkError absent) {
            throw new IOException("libbpf is missing; install the package libbpf1", absent);
        }
    }

    @CName("libbpf_set_print")
    Pointer setPrint(Pointer printer);

    @CName("bpf_object__open_mem")
    Pointer openMem(Pointer object, long bytes, Pointer options);

    @CName("bpf_object__load")
    int load(Pointer object);

    @CName("bpf_object__close")
    void close(Pointer object);

    @CName("bpf_object__next_map")
    Pointer nextMap(Pointer object, Pointer previous);

    @CName("bpf_object__next_program")
    Pointer nextProgram(Pointer object, Pointer previous);

    @CName("bpf_map__name")
    String name(Pointer map);

    @CName("bpf_map__key_size")
    int keySize(Pointer map);

    @CName("bpf_map__value_size")
    int valueSize(Pointer map);

    @CName("bpf_map__max_entries")
    int maxEntries(Pointer map);

    @CName("bpf_map__reuse_fd")
    int reuseFd(Pointer map, int descriptor);

    @CName("bpf_object__find_map_fd_by_name")
    int findMapFdByName(Pointer object, String name);

    @CName("bpf_program__fd")
    int fd(Pointer program);

    @CName("bpf_prog_get_fd_by_id")
    int progGetFdById(int id);

    @CName("bpf_map_get_fd_by_id")
    int mapGetFdById(int id);

    @CName("bpf_obj_get_info_by_fd")
    int objGetInfoByFd(int descriptor, byte[] info, int[] bytes);

    @CName("bpf_map_lookup_elem")
    int mapLookupElem(int map, byte[] key, byte[] value);

    @CName("bpf_map_update_elem")
    int mapUpdateElem(int map, byte[] key, byte[] value, long flags);

    @CName("bpf_map_delete_elem")
    int mapDeleteElem(int map, byte[] key);

    @CName("bpf_map_get_next_key")
    int mapGetNextKey(int map, byte[] key, byte[] next);

    @CName("bpf_tc_attach")
    int tcAttach(byte[] hook, byte[] options);

    @CName("bpf_tc_query")
    int tcQuery(byte[] hook, byte[] options);

    @CName("ring_buffer__new")
    Pointer ring(int map, RecordCallback callback, Pointer context, Pointer options);

    @CName("ring_buffer__consume")
    int consume(Pointer ring);

    @CName("ring_buffer__epoll_fd")
    int epollFd(Pointer ring);

    @CName("ring_buffer__free")
    void free(Pointer ring);
}
