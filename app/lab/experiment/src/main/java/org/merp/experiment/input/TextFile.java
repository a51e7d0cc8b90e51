package org.merp.experiment.input;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.merp.experiment.InputException;
import org.merp.text.QuantityText;
import org.merp.text.UserText;

/**
 * A user's text file, decoded however it was saved, with {@code \n} ending its lines.
 *
 * @param name printable, for messages
 * @param notes what was assumed in decoding it
 */
public record TextFile(String name, String text, List<String> notes) {
    private static final Charset WINDOWS = Charset.forName("windows-1252");
    private static final Charset UTF_32LE = Charset.forName("UTF-32LE");
    private static final Charset UTF_32BE = Charset.forName("UTF-32BE");

    /** Bytes that accented Latin letters do not give: a run of three, or a pair that is UTF-8. */
    private static final Pattern NOT_WESTERN = Pattern.compile("[\\x80-\\xff]{3}|[\\xc2-\\xdf][\\x80-\\xbf]");

    /** Reads a file or a pipe. Any failure is an InputException. */
    public static TextFile read(Path file, int limitBytes) {
        String name = UserText.printable(file);
        byte[] bytes = bytes(file, name, limitBytes);
        if (startsWith(bytes, 'P', 'K', 3, 4) || startsWith(bytes, 0xd0, 0xcf, 0x11, 0xe0)) {
            throw new InputException(name + ": this is a workbook or an archive, not text; save it as CSV");
        }
        if (startsWith(bytes, 0x1f, 0x8b)) {
            throw new InputException(name + ": this is compressed; unpack it first");
        }
        Charset charset = charset(bytes);
        List<String> notes = List.of();
        String text;
        try {
            text = charset.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
        } catch (CharacterCodingException invalid) {
            if (!charset.equals(StandardCharsets.UTF_8)) {
                throw new InputException(
                        name + ": this is not text, or is " + charset + " that was cut short", invalid);
            }
            if (NOT_WESTERN
                    .matcher(new String(bytes, StandardCharsets.ISO_8859_1))
                    .find()) {
                text = new String(bytes, StandardCharsets.UTF_8);
            } else {
                text = new String(bytes, WINDOWS);
                notes = List.of(
                        "The file is not UTF-8, so Windows-1252 is assumed; save it as UTF-8 if names look wrong.");
            }
        }
        if (text.indexOf('\0') >= 0) {
            throw new InputException(name + ": this is not a text file");
        }
        // Files that were joined end to end have byte-order marks inside, and DOS programs end theirs with Ctrl-Z.
        text = text.replace("\ufeff", "")
                .replace("\u001a", "")
                .replace("\r\n", "\n")
                .replace('\r', '\n');
        if (text.isBlank()) {
            throw new InputException(name + ": the file is empty");
        }
        return new TextFile(name, text.replace('\u00a0', ' ').replace('\u202f', ' '), notes);
    }

    /** The lines that hold a letter or a digit, trimmed, and read as they are asked for. */
    public Stream<Line> lines() {
        return Stream.iterate(lineAt(0, 1), Objects::nonNull, line -> lineAt(line.end() + 1, line.number() + 1))
                .filter(line -> line.text().chars().anyMatch(Character::isLetterOrDigit));
    }

    /** Refuses a value that held bytes of an unknown encoding. In titles and comments those do no harm. */
    public static String decoded(String value) {
        if (value.indexOf('\ufffd') >= 0) {
            throw new InputException("the text is in an unknown encoding; save the file as UTF-8");
        }
        return value;
    }

    /** A refusal of the whole file. */
    public InputException refusal(String reason) {
        return new InputException(name + ": " + reason);
    }

    public InputException refusal(long line, String reason) {
        return new InputException(name + ":" + line + ": " + reason);
    }

    /** Runs a step that reads one line, and puts the file and line before any refusal. */
    public <T> T at(long line, Supplier<T> step) {
        try {
            return step.get();
        } catch (InputException refused) {
            throw refusal(line, refused.getMessage());
        }
    }

    /**
     * One line of the file.
     *
     * @param number from 1
     * @param end where its line break is in the file's text
     */
    public record Line(int number, String text, int end) {
        private static final Pattern SPACES = Pattern.compile("\\s+");

        public List<String> words() {
            return List.of(SPACES.split(text));
        }

        public boolean isComment() {
            return text.startsWith("#");
        }
    }

    private Line lineAt(int start, int number) {
        if (start >= text.length()) {
            return null;
        }
        int lineBreak = text.indexOf('\n', start);
        int end = lineBreak < 0 ? text.length() : lineBreak;
        return new Line(number, text.substring(start, end).strip(), end);
    }

    private static byte[] bytes(Path file, String name, int limitBytes) {
        if (Files.isDirectory(file)) {
            throw new InputException(name + ": this is a folder, not a file");
        }
        try (InputStream in = Files.newInputStream(file)) {
            if (Files.size(file) <= limitBytes) {
                byte[] bytes = in.readNBytes(limitBytes + 1);
                if (bytes.length <= limitBytes) {
                    return bytes;
                }
            }
            throw new InputException(name + ": the file is past the limit of " + QuantityText.size(limitBytes));
        } catch (NoSuchFileException missing) {
            throw new InputException(name + ": no such file", missing);
        } catch (AccessDeniedException denied) {
            throw new InputException(name + ": permission denied", denied);
        } catch (IOException failed) {
            throw new InputException(name + ": cannot be read: " + UserText.printable(failed.getMessage()), failed);
        }
    }

    /** By the byte-order mark or, without one, by the zero byte that UTF-16 gives an ASCII first character. */
    private static Charset charset(byte[] bytes) {
        if (startsWith(bytes, 0xff, 0xfe, 0, 0)) {
            return UTF_32LE;
        }
        if (startsWith(bytes, 0, 0, 0xfe, 0xff)) {
            return UTF_32BE;
        }
        if (startsWith(bytes, 0xfe, 0xff) || startsWith(bytes, 0)) {
            return StandardCharsets.UTF_16BE;
        }
        if (startsWith(bytes, 0xff, 0xfe) || (bytes.length > 1 && bytes[1] == 0)) {
            return StandardCharsets.UTF_16LE;
        }
        return StandardCharsets.UTF_8;
    }

    private static boolean startsWith(byte[] bytes, int... prefix) {
        return bytes.length >= prefix.length
                && IntStream.range(0, prefix.length).allMatch(i -> bytes[i] == (byte) prefix[i]);
    }
}
