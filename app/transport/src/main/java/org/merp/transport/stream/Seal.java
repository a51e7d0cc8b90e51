package org.merp.transport.stream;

import com.google.common.primitives.Longs;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.security.GeneralSecurityException;
import java.security.ProviderException;
import java.util.Arrays;
import javax.crypto.AEADBadTagException;
import javax.crypto.Cipher;
import javax.crypto.Mac;
import javax.crypto.spec.GCMParameterSpec;
import javax.crypto.spec.SecretKeySpec;

/**
 * A session's secret, or the lack of one. Keys are derived with HMAC-SHA256, as in HKDF. Each piece has a key of its
 * own, derived from its envelope and size, and its records are sealed with AES-256-GCM under their numbers, as in
 * TLS 1.3. So a record opens only in its own place, in its own session.
 */
final class Seal {
    /** The plain bytes of each record of a piece but the last. */
    static final int RECORD_BYTES = 16 << 10;

    static final int NONCE_BYTES = 16;
    static final Seal NONE = new Seal(null, null);

    private static final int TAG_BYTES = 16;
    private static final int IV_BYTES = 12;
    private static final String HMAC = "HmacSHA256";
    private static final byte[] SALT = "merp streams 1".getBytes(StandardCharsets.US_ASCII);

    private final Mac mac;
    private final Cipher cipher;

    private Seal(Mac mac, Cipher cipher) {
        this.mac = mac;
        this.cipher = cipher;
    }

    /** What seals the first piece of every session. */
    static Seal of(byte[] sharedKey) {
        return keyed(keyed(SALT).mac.doFinal(sharedKey));
    }

    /** With a nonce from each end, so that nothing from an earlier session opens. */
    Seal forSession(long id, byte[] nonce) {
        return mac == null
                ? this
                : keyed(mac.doFinal(ByteBuffer.allocate(1 + Long.BYTES + NONCE_BYTES)
                        .put((byte) 's')
                        .putLong(id)
                        .put(nonce)
                        .array()));
    }

    int tagBytes() {
        return mac == null ? 0 : TAG_BYTES;
    }

    /** The size of the flow that carries so many bytes. */
    long wireBytes(long plainBytes) {
        return plainBytes + tagBytes() * ((plainBytes + RECORD_BYTES - 1) / RECORD_BYTES);
    }

    /** What follows an envelope. It is empty without a key. */
    byte[] tag(Envelope envelope, long wireBytes) {
        return mac == null ? new byte[0] : Arrays.copyOf(derive('t', envelope, wireBytes), TAG_BYTES);
    }

    /** Null without a key. */
    SecretKeySpec pieceKey(Envelope envelope, long wireBytes) {
        return mac == null ? null : new SecretKeySpec(derive('k', envelope, wireBytes), "AES");
    }

    /** Seals an array's first bytes in place, and fills the rest of it with their tag. */
    void seal(SecretKeySpec key, long number, byte[] record) {
        try {
            // The JDK refuses to seal twice in a row under one number. A resent record has the same bytes, so that is
            // safe.
            cipher.init(Cipher.ENCRYPT_MODE, key, parameters(-1));
            cipher.init(Cipher.ENCRYPT_MODE, key, parameters(number));
            cipher.doFinal(record, 0, record.length - TAG_BYTES, record, 0);
        } catch (GeneralSecurityException broken) {
            throw new IllegalStateException(broken);
        }
    }

    /** Returns a record's plain bytes. */
    ByteBuffer open(SecretKeySpec key, long number, byte[] record) throws IOException {
        if (mac == null) {
            return ByteBuffer.wrap(record);
        }
        try {
            cipher.init(Cipher.DECRYPT_MODE, key, parameters(number));
            return ByteBuffer.wrap(cipher.doFinal(record));
        } catch (AEADBadTagException forged) {
            throw new IOException("data was altered on its way", forged);
        } catch (GeneralSecurityException | ProviderException tooShort) {
            throw new IOException("a record is malformed", tooShort);
        }
    }

    private byte[] derive(char purpose, Envelope envelope, long wireBytes) {
        mac.update((byte) purpose);
        mac.update(envelope.bytes());
        return mac.doFinal(Longs.toByteArray(wireBytes));
    }

    private static GCMParameterSpec parameters(long number) {
        return new GCMParameterSpec(
                TAG_BYTES * Byte.SIZE,
                ByteBuffer.allocate(IV_BYTES).putLong(Integer.BYTES, number).array());
    }

    private static Seal keyed(byte[] key) {
        try {
            Mac mac = Mac.getInstance(HMAC);
            mac.init(new SecretKeySpec(key, HMAC));
            return new Seal(mac, Cipher.getInstance("AES/GCM/NoPadding"));
        } catch (GeneralSecurityException everyJdkHasBoth) {
            throw new IllegalStateException(everyJdkHasBoth);
        }
    }
}
