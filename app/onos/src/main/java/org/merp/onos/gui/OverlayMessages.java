package org.merp.onos.gui;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.Executor;
import org.merp.inspect.Query;
import org.merp.inspect.QueryRefusal;
import org.merp.inspect.QueryTarget;
import org.merp.inspect.answer.FlowAnswer;
import org.onosproject.net.host.HostService;
import org.onosproject.net.link.LinkService;
import org.onosproject.ui.JsonUtils;
import org.onosproject.ui.RequestHandler;
import org.onosproject.ui.UiMessageHandler;
import org.onosproject.ui.topo.Highlights;
import org.onosproject.ui.topo.TopoJson;

/** Answers one browser's overlay, which polls with the flow that it has chosen, over the GUI's own connection. */
final class OverlayMessages extends UiMessageHandler {
    private static final int MOST_FLOWS = 100;

    private final QueryTarget cluster;
    private final Executor thread;

    /** The thread waits for the cluster, so that the GUI's other messages need not. */
    OverlayMessages(QueryTarget cluster, Executor thread) {
        this.cluster = cluster;
        this.thread = thread;
    }

    @Override
    protected Collection<RequestHandler> createRequestHandlers() {
        return List.of(new RequestHandler("merpOverlayRequest") {
            @Override
            public void process(ObjectNode request) {
                thread.execute(() -> answer(request.path("flow").asText("")));
            }
        });
    }

    private void answer(String chosen) {
        ObjectNode response = objectNode().put("chosen", chosen);
        Highlights highlights = new Highlights();
        try {
            response.set(
                    "list",
                    cluster.answer(Query.of("flows").with("limit", MOST_FLOWS).toString()));
            if (!chosen.isEmpty()) {
                FlowAnswer flow = cluster.answer(Query.flow(chosen), FlowAnswer.class);
                response.put("why", flow.why);
                highlights = new PathHighlights(get(LinkService.class), get(HostService.class)).of(flow);
            }
        } catch (QueryRefusal refusal) {
            response.put(
                    "why", refusal.status() == QueryRefusal.NOT_FOUND ? "The flow has ended." : refusal.getMessage());
        }
        response.set("highlights", TopoJson.json(highlights));
        sendMessage(JsonUtils.envelope("merpOverlayResponse", response));
    }
}
