package org.merp.cli.controller;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.merp.cli.linuxswitch.InterfaceCheck;
import org.merp.inspect.AnswerJson;
import org.merp.inspect.Query;
import org.merp.inspect.answer.CheckAnswer;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code merp check}: names what stops or spoils scheduling, and the cure. */
@Command(
        name = "check",
        description = "Name what stops or spoils scheduling, and the cure: in a running controller, and in those of"
                + " its switches' interfaces that are on this machine. Exits with 1 if there is a problem.",
        footer = {"%nExamples:", "  merp check --interface eth0", "  sudo merp check --url http://localhost:8181"})
public final class CheckCommand implements Callable<Integer> {
    @Option(
            names = "--interface",
            paramLabel = "NAME",
            description =
                    "Check this interface's queues and offloads, and no controller unless --url or --api names one."
                            + " May be repeated.")
    private List<String> interfaces = new ArrayList<>();

    @Mixin
    private final InspectionOptions inspection = new InspectionOptions();

    @Override
    public Integer call() throws IOException {
        Query query = Query.of("check");
        JsonNode shown = interfaces.isEmpty() || inspection.namesAController()
                ? inspection.show(query, this::withLocalProblems)
                : inspection.showAlone(query, this::withLocalProblems);
        return shown.path("problems").isEmpty() ? 0 : 1;
    }

    private JsonNode withLocalProblems(JsonNode answer) throws IOException {
        CheckAnswer check = AnswerJson.bind(answer, CheckAnswer.class);
        List<String> names = new ArrayList<>(check.interfaces);
        names.addAll(interfaces);
        check.problems.addAll(InterfaceCheck.problems(names));
        check.problems.addAll(InterfaceCheck.absent(interfaces));
        return answer.<ObjectNode>deepCopy().setAll(AnswerJson.tree(check));
    }
}
