package org.merp.linuxswitch.kernel;

import com.google.common.base.Preconditions;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** One map of a loaded program. Keys and values are in the machine's byte order. */
@SuppressWarnings("ByteBufferBackingArray") // Every buffer is a whole array of its own.
public final class BpfMap {
    private static final int ENOENT = 2;

    private final LibBpf bpf;
    private final int descriptor;
    private final int keyBytes;
    private final int valueBytes;
    private final int capacity;

    BpfMap(LibBpf bpf, int descriptor, int keyBytes, int valueBytes, int capacity) {
        this.bpf = bpf;
        this.descriptor = descriptor;
        this.keyBytes = keyBytes;
        this.valueBytes = valueBytes;
        this.capacity = capacity;
    }

    static ByteBuffer allocate(int bytes) {
        return ByteBuffer.allocate(bytes).order(ByteOrder.nativeOrder());
    }

    /** Zeros. */
    public ByteBuffer newKey() {
        return allocate(keyBytes);
    }

    /** Zeros. */
    public ByteBuffer newValue() {
        return allocate(valueBytes);
    }

    public int capacity() {
        return capacity;
    }

    public Optional<ByteBuffer> get(ByteBuffer key) {
        ByteBuffer value = newValue();
        return bpf.mapLookupElem(descriptor, key.array(), value.array()) == 0 ? Optional.of(value) : Optional.empty();
    }

    /** A cell of an array. */
    public ByteBuffer get(int index) {
        return get(newKey().putInt(index)).orElseThrow();
    }

    /** Adds or replaces in one step. False if there is no room. */
    public boolean put(ByteBuffer key, ByteBuffer value) {
        return bpf.mapUpdateElem(descriptor, key.array(), value.array(), 0) == 0;
    }

    public void put(int index, ByteBuffer value) {
        Preconditions.checkState(put(newKey().putInt(index), value), "no room for %s", index);
    }

    /** False if there was no such key. */
    public boolean remove(ByteBuffer key) {
        return bpf.mapDeleteElem(descriptor, key.array()) != -ENOENT;
    }

    public List<ByteBuffer> keys() {
        List<ByteBuffer> keys = new ArrayList<>();
        byte[] last = null;
        for (ByteBuffer key = newKey(); bpf.mapGetNextKey(descriptor, last, key.array()) == 0; key = newKey()) {
            keys.add(key);
            last = key.array();
        }
        return keys;
    }

    /** Sets every cell of an array to zeros. */
    public void zero() {
        for (int index = 0; index < capacity; index++) {
            put(index, newValue());
        }
    }

    int descriptor() {
        return descriptor;
    }

    boolean hasShape(int otherKeyBytes, int otherValueBytes, int otherCapacity) {
        return keyBytes == otherKeyBytes && valueBytes == otherValueBytes && capacity == otherCapacity;
    }
}
