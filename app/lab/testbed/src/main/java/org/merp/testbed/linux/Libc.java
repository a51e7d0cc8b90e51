package org.merp.testbed.linux;

import com.sun.jna.LastErrorException;
import com.sun.jna.Library;
import com.sun.jna.Native;
import com.sun.jna.NativeLong;
import com.sun.jna.Platform;
import com.sun.jna.Pointer;

/** The system calls that Java lacks. */
interface Libc extends Library {
    Libc C = Native.load(Platform.C_LIBRARY_NAME, Libc.class);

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
}
