package org.merp.onos.cli;

import com.fasterxml.jackson.databind.JsonNode;
import org.merp.inspect.AnswerJson;
import org.merp.inspect.Query;
import org.merp.inspect.QueryRefusal;
import org.merp.inspect.QueryTarget;
import org.merp.inspect.text.TextTables;
import org.merp.onos.MerpService;
import org.onosproject.cli.AbstractShellCommand;

/** A command that shows the cluster's answer to one query. */
abstract class QueryShellCommand extends AbstractShellCommand {
    static QueryTarget cluster() {
        return get(MerpService.class)::ask;
    }

    abstract Query query();

    @Override
    protected void doExecute() {
        try {
            JsonNode answer = cluster().answer(query().toString());
            print(
                    "%s",
                    outputJson()
                            ? AnswerJson.write(answer)
                            : TextTables.render(query(), answer).stripTrailing());
        } catch (QueryRefusal refusal) {
            error("%s", outputJson() ? refusal.json() : TextTables.printable(refusal.getMessage()));
        }
    }
}
