package org.merp.system.page;

import static org.assertj.core.api.Assertions.assertThat;
import static org.merp.inspect.InspectedScheduler.MEGABYTE;
import static org.merp.inspect.InspectedScheduler.SECOND_NANOS;
import static org.merp.system.page.Browser.eventually;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.merp.core.flow.FlowKey;
import org.merp.inspect.InspectedScheduler;
import org.merp.standalone.api.ApiAccess;
import org.merp.standalone.web.WebServer;
import org.openqa.selenium.Keys;
import org.openqa.selenium.Rectangle;
import org.openqa.selenium.interactions.Actions;

/** The page in Chromium, from the embedded controller's server and a real scheduler. */
class PageTest {
    private static final String NAMES = "#flows td.name";

    private static Browser browser;

    private final InspectedScheduler scene = new InspectedScheduler();
    private WebServer server;

    @BeforeEach
    void serve() throws IOException {
        server = WebServer.listen(
                new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), scene, ApiAccess.LOOPBACK_ONLY);
        if (browser == null) {
            browser = new Browser();
        }
    }

    @AfterEach
    void stop() {
        server.close();
    }

    @AfterAll
    static void quit() {
        if (browser != null) {
            browser.close();
        }
    }

    @Test
    void flowAppearsAndEndsWithoutAReload() {
        open("");
        eventually(() -> assertThat(browser.texts("#flows-empty"))
                .singleElement()
                .asString()
                .startsWith("No flow is"));

        FlowKey flow = scene.start("backup", 1, 3, MEGABYTE, 2 * SECOND_NANOS);
        browser.find(NAMES).click();
        eventually(() -> assertThat(browser.texts("#flows td.due, #why"))
                .containsExactly("in 2 s", "It is sending: it is first on every link."));

        scene.complete(flow, SECOND_NANOS);
        eventually(() -> assertThat(browser.texts("#figures dd")).contains("100.0%", "1 of 1"));
        eventually(() -> assertThat(browser.texts(NAMES + ", #why"))
                .singleElement()
                .asString()
                .startsWith("This flow has ended"));
    }

    @Test
    void markupInANameShowsAsText() {
        String name = "<img src=x onerror=\"document.title='run'\"><b>&amp;</b>";
        scene.start("big", 1, 3, 4 * MEGABYTE, 0);
        scene.start(name, 4, 3, MEGABYTE, 0);

        open("");
        browser.find("[data-state=waiting] .name").click();
        eventually(() -> assertThat(browser.texts("#hops .name")).contains(name));
        assertThat(browser.texts("#why").get(0)).contains(name);
        browser.find("#blocker").click();
        eventually(() -> assertThat(browser.texts("#detail-title")).containsExactly(name));

        assertThat(browser.texts(NAMES)).contains(name);
        assertThat(browser.texts(".slot")).contains(name);
        assertThat(browser.texts("main img, main b")).isEmpty();
        assertThat(browser.driver.getTitle()).isEqualTo("MERP flows");
        assertThat(browser.errors()).isEmpty();
    }

    @Test
    void keyboardSortsFiltersAndSelects() {
        scene.start("log-a", 1, 2, 900_000, 0);
        scene.start("image", 2, 1, 20 * MEGABYTE, 0);
        scene.start("log-b", 3, 4, 3 * MEGABYTE, 0);
        open("");

        browser.find("#flows th:nth-child(4) button").sendKeys(Keys.ENTER);
        assertThat(browser.texts(NAMES)).containsExactly("image", "log-b", "log-a");
        press(Keys.ENTER);
        assertThat(browser.texts(NAMES)).containsExactly("log-a", "log-b", "image");
        press("/LOG");
        eventually(() -> assertThat(browser.texts(NAMES)).containsExactly("log-a", "log-b"));
        press(Keys.DOWN, Keys.DOWN);

        eventually(() -> assertThat(browser.texts("#detail-title")).containsExactly("log-b"));
        assertThat(browser.texts("tr:focus .name")).containsExactly("log-b");
    }

    @Test
    void selectedFlowIsDrawnOnItsPathAndInItsQueues() {
        scene.start("big", 1, 3, 4 * MEGABYTE, 0);
        scene.start("small", 4, 3, MEGABYTE, 0);
        String spine = scene.answer("flows/big").at("/path/2").asText();

        open("#10.0.0.1:50000-10.0.0.3:7000");

        assertThat(browser.texts(".node.on-path text")).containsExactlyInAnyOrder("h1", "e1", spine, "e2", "h3");
        assertThat(browser.texts(".hop.blocked")).hasSize(1);
        assertThat(browser.texts("#hops .blocked td")).containsExactly("e2 → h3", "2 of 2", "in 5 s", "1.25", "small");
        Rectangle small = browser.find("#queues .queue .slot:first-child").getRect();
        Rectangle big = browser.find("#queues .queue .slot.selected").getRect();
        assertThat(big.x - small.x).isBetween(small.width - 2, small.width + 2);
        assertThat((double) big.width / small.width).isBetween(3.9, 4.1);
    }

    @Test
    void lostControllerAndLostLoginAreToldApart() throws IOException {
        InetSocketAddress address = server.address();
        scene.start("big", 1, 3, MEGABYTE, 0);
        open("");

        server.close();
        eventually(() -> assertThat(browser.texts("#status")).containsExactly("Disconnected"));
        assertThat(browser.texts(NAMES)).containsExactly("big");
        server = WebServer.listen(address, scene, ApiAccess.LOOPBACK_ONLY);
        eventually(() -> assertThat(browser.texts("#status, #notice")).containsExactly("Live"));
        server.close();
        server = WebServer.listen(address, scene, ApiAccess.byToken("0123456789abcdef"));

        eventually(() -> assertThat(browser.texts("#status, #login")).containsExactly("Logged out", "Log in"));
    }

    private void open(String fragment) {
        browser.driver.get("about:blank");
        browser.errors();
        browser.driver.get("http://127.0.0.1:" + server.address().getPort() + "/" + fragment);
        eventually(() -> assertThat(browser.texts("#status")).isEqualTo(List.of("Live")));
    }

    private static void press(CharSequence... keys) {
        new Actions(browser.driver).sendKeys(keys).perform();
    }
}
