package org.merp.onosclient;

import com.google.common.base.Splitter;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.List;
import java.util.Locale;
import org.merp.experiment.InputException;
import org.merp.text.UserText;

/** Where one ONOS node has its REST API. */
public record OnosUrl(String scheme, String host, int port) {
    private static final int HTTP_PORT = 8181;
    private static final int HTTPS_PORT = 8443;
    private static final int MOST_PORT = 65_535;

    /**
     * Reads {@code [http[s]://]HOST[:PORT][/onos/...]}, so the address of ONOS's GUI will do. Without a port it has
     * ONOS's own.
     */
    public static OnosUrl parse(String text) {
        refuseLogin(text);
        URI uri;
        try {
            uri = new URI(text.contains("://") ? text.strip() : "http://" + text.strip());
        } catch (URISyntaxException malformed) {
            throw notAUrl(text);
        }
        String scheme = String.valueOf(uri.getScheme()).toLowerCase(Locale.ROOT);
        if (!scheme.matches("https?")
                || uri.getHost() == null
                || uri.getPort() == 0
                || uri.getPort() > MOST_PORT
                || !uri.getPath().matches("/?|/onos(/.*)?")) {
            throw notAUrl(text);
        }
        int usualPort = scheme.equals("https") ? HTTPS_PORT : HTTP_PORT;
        return new OnosUrl(scheme, uri.getHost(), uri.getPort() < 0 ? usualPort : uri.getPort());
    }

    /** Reads the URLs of a cluster's nodes, with commas between them. */
    public static List<OnosUrl> parseAll(String text) {
        refuseLogin(text);
        return Splitter.on(',')
                .splitToStream(text)
                .map(OnosUrl::parse)
                .distinct()
                .toList();
    }

    /** Without quoting the text, which may hold a password. */
    private static void refuseLogin(String text) {
        if (text.contains("@")) {
            throw new InputException(
                    "the URL must not hold the login; give it in MERP_ONOS_USER and MERP_ONOS_PASSWORD");
        }
    }

    private static InputException notAUrl(String text) {
        return new InputException(UserText.quote(text) + " is not ONOS's URL, as in http://localhost:8181");
    }

    @Override
    public String toString() {
        return scheme + "://" + host + ":" + port;
    }
}
