package org.merp.pipeconf;

import com.google.protobuf.ByteString;
import java.math.BigInteger;
import p4.v1.P4RuntimeOuterClass.Action;
import p4.v1.P4RuntimeOuterClass.FieldMatch;
import p4.v1.P4RuntimeOuterClass.TableEntry;

/** Builds one table entry. Values are in P4Runtime's shortest form, so an entry equals itself read back. */
final class TableEntryBuilder {
    private final TableEntry.Builder entry = TableEntry.newBuilder();

    TableEntryBuilder(Symbol table, Symbol action) {
        entry.setTableId(table.id()).getActionBuilder().getActionBuilder().setActionId(action.id());
    }

    TableEntryBuilder match(Symbol field, long value) {
        entry.addMatch(FieldMatch.newBuilder()
                .setFieldId(field.id())
                .setExact(FieldMatch.Exact.newBuilder().setValue(bytes(field, BigInteger.valueOf(value)))));
        return this;
    }

    /** Matches whatever differs from a value only in some lowest bits. */
    TableEntryBuilder matchPrefix(Symbol field, long value, int freeBits) {
        entry.addMatch(FieldMatch.newBuilder()
                .setFieldId(field.id())
                .setLpm(FieldMatch.LPM
                        .newBuilder()
                        .setValue(bytes(field, BigInteger.valueOf(value)))
                        .setPrefixLen(field.bits() - freeBits)));
        return this;
    }

    TableEntryBuilder param(Symbol param, long value) {
        return param(param, BigInteger.valueOf(value));
    }

    TableEntryBuilder param(Symbol param, BigInteger value) {
        entry.getActionBuilder()
                .getActionBuilder()
                .addParams(Action.Param.newBuilder().setParamId(param.id()).setValue(bytes(param, value)));
        return this;
    }

    TableEntry build() {
        return entry.build();
    }

    /** As the table's default action. */
    TableEntry buildDefault() {
        return entry.setIsDefaultAction(true).build();
    }

    private static ByteString bytes(Symbol field, BigInteger value) {
        if (value.signum() < 0 || value.bitLength() > field.bits()) {
            throw new IllegalArgumentException(
                    field.name() + " " + value + " does not fit in " + field.bits() + " bits");
        }
        ByteString signed = ByteString.copyFrom(value.toByteArray());
        return signed.size() > 1 && signed.byteAt(0) == 0 ? signed.substring(1) : signed;
    }
}
