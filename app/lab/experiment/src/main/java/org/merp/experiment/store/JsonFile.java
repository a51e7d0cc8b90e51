package org.merp.experiment.store;

import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Path;
import java.util.stream.Collectors;
import org.merp.experiment.input.InputLimits;
import org.merp.experiment.input.TextFile;
import org.merp.text.UserText;

/** A JSON file that begins with its format and version. */
final class JsonFile {
    static final ObjectMapper JSON = new ObjectMapper()
            .setPropertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE)
            .setDefaultSetterInfo(JsonSetter.Value.construct(Nulls.FAIL, Nulls.FAIL))
            .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
            .enable(DeserializationFeature.FAIL_ON_MISSING_CREATOR_PROPERTIES)
            .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
            .enable(JsonGenerator.Feature.WRITE_BIGDECIMAL_AS_PLAIN);

    private static final int VERSION = 1;

    private JsonFile() {}

    static ObjectNode begin(String format) {
        return JSON.createObjectNode().put("format", format).put("version", VERSION);
    }

    /** Refuses a file of another format or version, or that lacks any part of the type. */
    static <T> T read(Path path, String format, Class<T> type) {
        TextFile file = TextFile.read(path, InputLimits.DATA_FILE_BYTES);
        try {
            JsonNode root = JSON.readTree(file.text());
            if (!root.path("format").asText().equals(format)) {
                throw file.refusal("MERP did not write this file");
            }
            if (root.path("version").asInt() != VERSION) {
                throw file.refusal("this MERP reads only results of version " + VERSION);
            }
            return JSON.treeToValue(root, type);
        } catch (JsonMappingException mismatch) {
            String field = mismatch.getPath().stream()
                    .map(step -> step.getFieldName() == null ? Integer.toString(step.getIndex()) : step.getFieldName())
                    .collect(Collectors.joining("."));
            throw file.refusal("the field " + UserText.quote(field) + " is missing or damaged");
        } catch (JsonProcessingException malformed) {
            throw file.refusal(
                    malformed.getLocation() == null
                            ? 1
                            : malformed.getLocation().getLineNr(),
                    "this is not valid JSON");
        }
    }
}
