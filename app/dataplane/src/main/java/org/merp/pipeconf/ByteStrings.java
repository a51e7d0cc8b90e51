package org.merp.pipeconf;

import com.google.protobuf.ByteString;
import java.math.BigInteger;
import p4.v1.P4RuntimeOuterClass.PacketIn;
import p4.v1.P4RuntimeOuterClass.TableEntry;

/** Reads numbers out of what a switch sends, padded or not. A field that is missing reads as zero. */
public final class ByteStrings {
    private ByteStrings() {}

    public static BigInteger match(TableEntry entry, Symbol field) {
        return entry.getMatchList().stream()
                .filter(match -> match.getFieldId() == field.id())
                .map(match -> number(match.getExact().getValue()))
                .findFirst()
                .orElse(BigInteger.ZERO);
    }

    public static BigInteger param(TableEntry entry, Symbol param) {
        return entry.getAction().getAction().getParamsList().stream()
                .filter(given -> given.getParamId() == param.id())
                .map(given -> number(given.getValue()))
                .findFirst()
                .orElse(BigInteger.ZERO);
    }

    static BigInteger metadata(PacketIn packet, Symbol field) {
        return packet.getMetadataList().stream()
                .filter(given -> given.getMetadataId() == field.id())
                .map(given -> number(given.getValue()))
                .findFirst()
                .orElse(BigInteger.ZERO);
    }

    private static BigInteger number(ByteString bytes) {
        return new BigInteger(1, bytes.toByteArray());
    }
}
