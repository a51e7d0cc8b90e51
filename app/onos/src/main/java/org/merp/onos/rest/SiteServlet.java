package org.merp.onos.rest;

import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import javax.servlet.http.HttpServlet;
import javax.servlet.http.HttpServletRequest;
import javax.servlet.http.HttpServletResponse;
import org.merp.inspect.QueryRefusal;
import org.merp.inspect.web.HttpReply;
import org.merp.inspect.web.WebSite;
import org.merp.onos.MerpService;
import org.onlab.osgi.DefaultServiceDirectory;
import org.onlab.osgi.ServiceNotFoundException;

/** Serves the page, the REST routes and the metrics. {@code WEB-INF/web.xml} puts it all behind ONOS's login. */
public final class SiteServlet extends HttpServlet {
    static final String ROOT = "/onos/merp";
    static final WebSite SITE = new WebSite(SiteServlet::ask, ROOT);

    private static final long serialVersionUID = 1;

    @Override
    protected void service(HttpServletRequest request, HttpServletResponse response) throws IOException {
        String uri = request.getRequestURI();
        if (!uri.startsWith(ROOT + "/")) {
            // The page names its files relative to its folder.
            response.sendRedirect(ROOT + "/");
            return;
        }
        HttpReply reply = SITE.respond(request.getMethod(), uri.substring(ROOT.length() + 1), request.getQueryString());
        response.setStatus(reply.status());
        reply.headers().forEach(response::setHeader);
        response.getOutputStream().write(reply.body());
    }

    private static CompletableFuture<String> ask(String query) {
        try {
            return DefaultServiceDirectory.getService(MerpService.class).ask(query);
        } catch (ServiceNotFoundException starting) {
            throw new QueryRefusal(QueryRefusal.UNAVAILABLE, "the MERP app is not running on this node yet");
        }
    }
}
