package org.merp.linuxswitch.server;

import static org.merp.linuxswitch.server.Refusals.refusal;
import static org.merp.linuxswitch.server.Refusals.require;

import com.google.common.collect.Maps;
import com.google.protobuf.ByteString;
import io.grpc.Status;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import p4.config.v1.P4InfoOuterClass;
import p4.config.v1.P4InfoOuterClass.ActionRef;
import p4.config.v1.P4InfoOuterClass.MatchField;
import p4.config.v1.P4InfoOuterClass.P4Info;
import p4.config.v1.P4InfoOuterClass.Table;
import p4.v1.P4RuntimeOuterClass.Action;
import p4.v1.P4RuntimeOuterClass.FieldMatch;
import p4.v1.P4RuntimeOuterClass.TableAction;
import p4.v1.P4RuntimeOuterClass.TableEntry;

/**
 * How a table's keys and actions are laid out in its map. Each match field or parameter takes whole 32-bit words, in
 * the P4Info's order and least significant first. {@code p4_definitions.py} gives the C program the same.
 */
final class TableLayout {
    // A value begins with the direct counter, and the controller's own number for the entry.
    static final int PACKETS_AT = 0;
    static final int BYTES_AT = 8;
    static final int COOKIE_AT = 16;
    private static final int ACTION_AT = 24;

    private final Table table;
    private final Map<Integer, P4InfoOuterClass.Action> actions;

    TableLayout(Table table, P4Info info) {
        this.table = table;
        actions = Maps.uniqueIndex(
                info.getActionsList(), action -> action.getPreamble().getId());
    }

    /** The shortest byte string for a number, which is the form that P4Runtime answers in. */
    static ByteString canonical(BigInteger number) {
        byte[] bytes = number.toByteArray();
        int sign = bytes.length > 1 && bytes[0] == 0 ? 1 : 0;
        return ByteString.copyFrom(bytes, sign, bytes.length - sign);
    }

    /** Takes a byte string of any length but zero, if its number fits. */
    static BigInteger number(ByteString bytes, int bits, String name) {
        BigInteger number = new BigInteger(1, bytes.toByteArray());
        require(
                !bytes.isEmpty() && number.bitLength() <= bits,
                Status.OUT_OF_RANGE,
                name + " must have " + bits + " bits");
        return number;
    }

    ByteBuffer writeKey(TableEntry entry, ByteBuffer key) {
        require(entry.getPriority() == 0, Status.INVALID_ARGUMENT, "a table of exact matches takes no priority");
        require(
                entry.getMatchCount() == table.getMatchFieldsCount(),
                Status.INVALID_ARGUMENT,
                "every field must be matched once");
        for (MatchField field : table.getMatchFieldsList()) {
            FieldMatch match = entry.getMatchList().stream()
                    .filter(given -> given.getFieldId() == field.getId() && given.hasExact())
                    .findAny()
                    .orElseThrow(() -> refusal(Status.INVALID_ARGUMENT, field.getName() + " needs an exact match"));
            put(key, number(match.getExact().getValue(), field.getBitwidth(), field.getName()), field.getBitwidth());
        }
        return key;
    }

    void readKey(ByteBuffer key, TableEntry.Builder entry) {
        key.rewind();
        for (MatchField field : table.getMatchFieldsList()) {
            entry.addMatchBuilder().setFieldId(field.getId()).getExactBuilder().setValue(get(key, field.getBitwidth()));
        }
    }

    void writeAction(TableAction given, ByteBuffer value) {
        Action action = given.getAction();
        ActionRef allowed = table.getActionRefsList().stream()
                .filter(ref -> given.hasAction() && ref.getId() == action.getActionId())
                .findAny()
                .orElseThrow(() -> refusal(Status.INVALID_ARGUMENT, "the table has no such action"));
        require(
                allowed.getScope() != ActionRef.Scope.DEFAULT_ONLY,
                Status.PERMISSION_DENIED,
                "that action is only the default");
        List<P4InfoOuterClass.Action.Param> wanted =
                actions.get(allowed.getId()).getParamsList();
        require(
                action.getParamsCount() == wanted.size(),
                Status.INVALID_ARGUMENT,
                "every parameter must be given once");
        value.position(ACTION_AT).putInt(allowed.getId());
        for (P4InfoOuterClass.Action.Param param : wanted) {
            Action.Param argument = action.getParamsList().stream()
                    .filter(any -> any.getParamId() == param.getId())
                    .findAny()
                    .orElseThrow(() -> refusal(Status.INVALID_ARGUMENT, param.getName() + " is missing"));
            put(value, number(argument.getValue(), param.getBitwidth(), param.getName()), param.getBitwidth());
        }
    }

    /** A value of zeros reads as the table's first action with zeros, which is what the program does without one. */
    void readAction(ByteBuffer value, TableEntry.Builder entry) {
        int id = value.position(ACTION_AT).getInt();
        Action.Builder action = entry.getActionBuilder()
                .getActionBuilder()
                .setActionId(id == 0 ? table.getActionRefs(0).getId() : id);
        for (P4InfoOuterClass.Action.Param param :
                actions.get(action.getActionId()).getParamsList()) {
            action.addParamsBuilder().setParamId(param.getId()).setValue(get(value, param.getBitwidth()));
        }
    }

    private static void put(ByteBuffer words, BigInteger number, int bits) {
        for (int shift = 0; shift < bits; shift += Integer.SIZE) {
            words.putInt(number.shiftRight(shift).intValue());
        }
    }

    private static ByteString get(ByteBuffer words, int bits) {
        BigInteger number = BigInteger.ZERO;
        for (int shift = 0; shift < bits; shift += Integer.SIZE) {
            number = number.or(
                    BigInteger.valueOf(Integer.toUnsignedLong(words.getInt())).shiftLeft(shift));
        }
        return canonical(number);
    }
}
