package org.merp.linux;

import com.sun.jna.LastErrorException;
import com.sun.jna.Library;
import com.sun.jna.Native;
import com.sun.jna.NativeLong;
import com.sun.jna.Platform;
import com.sun.jna.Pointer;

/** The system calls that Java lacks. */
public interface Libc extends Library {
    Libc C = Native.load(Platform.C_LIBRARY_NAME, Libc.class, CName.OPTIONS);

    int open(String path, int flags) throws LastErrorException;

    int close(int descriptor);

    int setns(int descriptor, int kind) throws LastErrorException;

    Pointer signal(int number, Pointer handler);

    int socket(int domain, int type, int protocol) throws LastErrorException;

    int bind(int socket, byte[] address, int addressBytes) throws LastErrorException;

    int setsockopt(int socket, int level, int option, int[] value, int valueBytes) throws LastErrorException;

    int ioctl(int socket, NativeLong request, byte[] argument) throws LastErrorException;

    NativeLong sendto(int socket, byte[] data, NativeLong bytes, int flags, byte[] address, int addressBytes)
            throws LastErrorException;

    NativeLong recvfrom(int socket, byte[] data, NativeLong bytes, int flags, byte[] address, int[] addressBytes);

    int poll(int[] descriptorsAndEvents, NativeLong count, int timeoutMillis);

    int sendmmsg(int socket, Pointer messages, int count, int flags) throws LastErrorException;

    int recvmmsg(int socket, Pointer messages, int count, int flags, Pointer timeout);

    NativeLong syscall(NativeLong number, Object... arguments) throws LastErrorException;

    @CName("if_indextoname")
    Pointer interfaceName(int index, byte[] name);

    Pointer mmap(Pointer address, NativeLong bytes, int protection, int flags, int descriptor, NativeLong offset)
            throws LastErrorException;

    @CName("sched_setscheduler")
    int setScheduler(int thread, int policy, int[] priority);
}
