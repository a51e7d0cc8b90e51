package org.merp.cli.controller;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.Optional;
import org.merp.cli.onos.LoginOptions;
import org.merp.experiment.InputException;
import org.merp.inspect.AnswerJson;
import org.merp.inspect.Query;
import org.merp.inspect.QueryRefusal;
import org.merp.inspect.text.TextTables;
import org.merp.onosclient.OnosRest;
import org.merp.onosclient.OnosUrl;
import picocli.CommandLine.Help.Ansi;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** What the commands that look into a running controller share: which controller, and how its answers are shown. */
final class InspectionOptions {
    private static final long WATCH_MILLIS = 500;
    private static final String CLEAR_SCREEN = "\033[H\033[2J";

    @Spec(Spec.Target.MIXEE)
    private CommandSpec spec;

    @Option(names = "--watch", description = "Keep showing the answer as it changes, until interrupted.")
    private boolean watch;

    @Option(names = "--json", description = "Print each answer as one line of JSON.")
    private boolean json;

    @Option(
            names = "--url",
            paramLabel = "URL",
            description =
                    "Ask the controller at this address, such as ONOS's http://localhost:8181, in place of --api.")
    private String url;

    @Mixin
    private final LoginOptions login = new LoginOptions();

    @Mixin
    private final ApiOptions api = new ApiOptions();

    /** Either controller. Its answer may be a refusal. */
    private interface Remote {
        JsonNode ask() throws IOException;
    }

    /** Adds to an answer before it is shown. */
    interface Amendment {
        JsonNode apply(JsonNode answer) throws IOException;
    }

    /** Returns the exit status. */
    int show(Query query) throws IOException {
        show(query, answer -> answer);
        return 0;
    }

    boolean namesAController() {
        return url != null || spec.commandLine().getParseResult().hasMatchedOption("--api");
    }

    /** Shows what an amendment makes of an empty answer, with no controller. */
    JsonNode showAlone(Query query, Amendment amendment) throws IOException {
        return show(query, AnswerJson::answer, amendment);
    }

    /** Returns the last answer that was shown. */
    JsonNode show(Query query, Amendment amendment) throws IOException {
        if (url == null) {
            try (ApiClient controller = api.connect()) {
                return show(query, () -> controller.ask(query), amendment);
            }
        } else if (spec.commandLine().getParseResult().hasMatchedOption("--api")) {
            throw new InputException("--api names the embedded controller and --url names ONOS; give only one");
        } else {
            OnosRest onos = new OnosRest(OnosUrl.parseAll(url), login.login());
            return show(query, () -> onos.ask("/merp/v1/" + query), amendment);
        }
    }

    private JsonNode show(Query query, Remote remote, Amendment amendment) throws IOException {
        PrintWriter out = spec.commandLine().getOut();
        String separator = json || !watch ? "" : Ansi.AUTO.enabled() ? CLEAR_SCREEN : "\n";
        String shown = null;
        JsonNode answer;
        do {
            answer = amendment.apply(accepted(remote.ask()));
            String text = json ? AnswerJson.write(answer) + "\n" : TextTables.render(query, answer);
            if (!text.equals(shown)) {
                shown = text;
                out.print(separator + text);
            }
        } while (!out.checkError() && watch && pause());
        return answer;
    }

    private static JsonNode accepted(JsonNode answer) throws IOException {
        Optional<QueryRefusal> refusal = QueryRefusal.in(answer);
        if (refusal.isEmpty()) {
            return answer;
        }
        String message = TextTables.printable(refusal.get().getMessage());
        if (refusal.get().status() == QueryRefusal.UNAVAILABLE) {
            throw new IOException(message);
        }
        throw new InputException(message);
    }

    /** False if it was interrupted. */
    private static boolean pause() {
        try {
            Thread.sleep(WATCH_MILLIS);
            return true;
        } catch (InterruptedException stopped) {
            Thread.currentThread().interrupt();
            return false;
        }
    }
}
