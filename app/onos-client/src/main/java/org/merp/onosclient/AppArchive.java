package org.merp.onosclient;

import com.google.common.base.CharMatcher;
import com.google.common.base.Splitter;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.merp.experiment.InputException;
import org.merp.text.UserText;

/** MERP's .oar file, and what its {@code app.xml} says. */
public record AppArchive(Path file, String version, List<String> requiredApps) {
    private static final long MOST_BYTES = 100_000_000;

    /** Refuses, with an InputException, a file that is not MERP's app. */
    public static AppArchive read(Path file) throws IOException {
        if (!Files.isRegularFile(file)) {
            throw refusal(file, "no such file");
        }
        if (Files.size(file) > MOST_BYTES) {
            throw refusal(file, "too large for MERP's app; the limit is 100 MB");
        }
        try (ZipFile zip = new ZipFile(file.toFile())) {
            ZipEntry description = zip.getEntry("app.xml");
            if (description == null) {
                throw refusal(file, "not an ONOS app, since it has no app.xml");
            }
            try (InputStream xml = zip.getInputStream(description)) {
                return describe(file, xml);
            }
        } catch (ZipException | XMLStreamException damaged) {
            throw refusal(file, "not an ONOS app (.oar), or a damaged one");
        }
    }

    private static AppArchive describe(Path file, InputStream xml) throws XMLStreamException {
        XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
        factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
        XMLStreamReader app = factory.createXMLStreamReader(xml);
        app.nextTag();
        if (!attribute(app, "name").equals(InstalledApp.NAME)) {
            throw refusal(
                    file, "holds the app " + UserText.quote(attribute(app, "name")) + ", not " + InstalledApp.NAME);
        }
        List<String> required =
                Splitter.on(CharMatcher.anyOf(", \t\r\n")).omitEmptyStrings().splitToList(attribute(app, "apps"));
        if (!required.stream().allMatch(name -> name.matches("\\w[\\w.-]*"))) {
            throw refusal(
                    file, "its app.xml requires " + UserText.quote(attribute(app, "apps")) + ", which are no apps");
        }
        return new AppArchive(file, UserText.printable(attribute(app, "version")), required);
    }

    private static String attribute(XMLStreamReader element, String name) {
        String value = element.getAttributeValue(null, name);
        return value == null ? "" : value;
    }

    private static InputException refusal(Path file, String reason) {
        return new InputException(UserText.printable(file) + ": " + reason);
    }
}
