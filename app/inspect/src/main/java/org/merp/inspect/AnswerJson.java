package org.merp.inspect;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.PropertyNamingStrategy;
import com.fasterxml.jackson.databind.cfg.MapperConfig;
import com.fasterxml.jackson.databind.introspect.AnnotatedField;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;

/** Reads and writes answers. They are written in printable ASCII, which is safe in any terminal, locale and log. */
public final class AnswerJson {
    private static final int VERSION = 1;
    private static final ObjectMapper MAPPER = JsonMapper.builder()
            .enable(JsonWriteFeature.ESCAPE_NON_ASCII)
            .propertyNamingStrategy(new SnakeCase())
            .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
            .build();

    private static final DateTimeFormatter TIME = DateTimeFormatter.ofPattern(
                    "uuuu-MM-dd'T'HH:mm:ss.SSS'Z'", Locale.ROOT)
            .withZone(ZoneOffset.UTC);

    /** Jackson's own is not in the same class in ONOS's version and in the command's. */
    private static final class SnakeCase extends PropertyNamingStrategy {
        private static final long serialVersionUID = 1;

        @Override
        public String nameForField(MapperConfig<?> config, AnnotatedField field, String name) {
            return name.replaceAll("([A-Z])", "_$1").toLowerCase(Locale.ROOT);
        }
    }

    private AnswerJson() {}

    /**
     * Reads an answer, which may be a {@link QueryRefusal}.
     *
     * @throws IOException if the text is no answer of this version
     */
    public static JsonNode read(String text) throws IOException {
        JsonNode answer = MAPPER.readTree(text);
        if (answer.path("version").asInt() != VERSION) {
            throw new IOException("the answer is not of version " + VERSION);
        }
        return answer;
    }

    /** An answer as its class in {@code org.merp.inspect.answer}, whose fields are the JSON's keys. */
    public static <T> T bind(JsonNode answer, Class<T> type) {
        return MAPPER.convertValue(answer, type);
    }

    /** The inverse of {@link #bind}. */
    public static ObjectNode tree(Object answer) {
        return MAPPER.valueToTree(answer);
    }

    /** On one line. */
    public static String write(JsonNode json) {
        try {
            return MAPPER.writeValueAsString(json).replace("\u007f", "\\u007F").replace("${", "\\u0024{");
        } catch (JsonProcessingException impossible) {
            throw new UncheckedIOException(impossible);
        }
    }

    /** With nothing but its version. */
    public static ObjectNode answer() {
        return MAPPER.createObjectNode().put("version", VERSION);
    }

    /** Null for what JSON has no number for. */
    static Double finite(double value) {
        return Double.isFinite(value) ? value : null;
    }

    static String time(Instant instant) {
        return TIME.format(instant);
    }

    static String word(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT);
    }
}
