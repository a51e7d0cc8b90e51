package org.merp.system.page;

import static org.assertj.core.api.Assertions.assertThat;
import static org.merp.inspect.InspectedScheduler.MEGABYTE;
import static org.merp.inspect.InspectedScheduler.SECOND_NANOS;
import static org.merp.system.page.Browser.eventually;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.merp.core.flow.FlowKey;
import org.merp.core.network.Network;
import org.merp.inspect.InspectedScheduler;
import org.merp.inspect.answer.Problem;
import org.merp.standalone.api.ApiAccess;
import org.merp.standalone.web.WebServer;
import org.openqa.selenium.Keys;
import org.openqa.selenium.Rectangle;
import org.openqa.selenium.interactions.Actions;

/** The page in Chromium, from the embedded controller's server and a real scheduler. */
class PageTest {
    private static final String NAMES = "#flows td.name";
    private static final String FIRST_FLOW = "#10.0.0.1:50000-10.0.0.3:7000";
    private static final InetSocketAddress ANY_PORT = new InetSocketAddress(InetAddress.getLoopbackAddress(), 0);

    private static Browser browser;

    private final InspectedScheduler scene = new InspectedScheduler();
    private WebServer server;

    @BeforeEach
    void serve() throws IOException {
        server = WebServer.listen(ANY_PORT, scene, ApiAccess.LOOPBACK_ONLY);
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
                .startsWith("This flow has ended: completed in 1 s"));
        eventually(() -> assertThat(browser.texts("#ended td"))
                .endsWith("backup", "h1 → h3", "completed", "1 MB", "1 s", "1.00"));
    }

    @Test
    void markupInANameShowsAsText() {
        String name = "<img src=x onerror=\"document.title='run'\"><b>&amp;</b>";
        scene.start("big", 1, 3, 4 * MEGABYTE, 0);
        scene.start(name, 4, 3, MEGABYTE, 0);
        scene.complete(scene.start(name, 2, 1, MEGABYTE, 0), SECOND_NANOS);
        scene.problems.add(Problem.of("queues", name, name, name));

        open("");
        browser.find("[data-state=waiting] .name").click();
        eventually(() -> assertThat(browser.texts("#hops .name")).contains(name));
        assertThat(browser.texts("#why").get(0)).contains(name);
        browser.find("#blocker").click();
        eventually(() -> assertThat(browser.texts("#detail-title")).containsExactly(name));

        assertThat(browser.texts(NAMES)).contains(name);
        assertThat(browser.texts(".slot")).contains(name);
        assertThat(browser.texts("#ended .name")).containsExactly(name);
        assertThat(browser.texts("#problems .cure")).containsExactly("Cure: " + name);
        assertThat(browser.texts(":is(main, #problems) :is(img, b)")).isEmpty();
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

        open(FIRST_FLOW);

        assertThat(browser.texts(".node.on-path text")).containsExactlyInAnyOrder("h1", "e1", spine, "e2", "h3");
        assertThat(browser.texts(".hop.blocked")).hasSize(1);
        assertThat(browser.texts("#hops .blocked td")).containsExactly("e2 → h3", "~0%", "2 of 2", "in 5 s", "small");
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

    @Test
    void bannerNamesAProblemAndItsCureWhileItLasts() {
        scene.problems.add(Problem.of("not-enrolled", "of:1", "It is not enrolled.", "Enrol it."));
        open("");
        assertThat(browser.texts("#problems li > *"))
                .containsExactly("of:1:", "It is not enrolled.", "Cure: Enrol it.");

        scene.problems.clear();

        eventually(() -> assertThat(browser.texts("#problems")).isEmpty());
    }

    @Test
    void failedLinkAndMovedFlowAreMarkedAndNoNodeMoves() {
        scene.start("moves", 1, 3, 4 * MEGABYTE, 0);
        scene.start("stays", 2, 1, MEGABYTE, 0);
        String spine = scene.answer("flows/moves").at("/path/2").asText();
        open("");
        Map<?, ?> places = places();

        scene.setNetwork(scene.scheduler().network().without("e1", spine));

        eventually(() -> assertThat(browser.texts(".failed")).containsExactly(between(spine, "e1") + " is down"));
        eventually(() ->
                assertThat(browser.texts("tr:has(.moved:not([hidden])) .name")).containsExactly("moves"));
        assertThat(browser.texts("#events span"))
                .anyMatch(event -> event.startsWith("'moves' moved from h1>e1>" + spine))
                .contains(between(spine, "e1") + " went down.");
        assertThat(places()).hasSize(8).isEqualTo(places);
    }

    @Test
    void switchThatIsLongGoneIsDroppedAndTheRestStayStill() {
        Network whole = scene.scheduler().network();
        open("");
        Map<?, ?> places = new HashMap<>(places());

        synchronized (scene) {
            scene.setNetwork(whole.without("c2", "e1").without("c2", "e2"));
            scene.pass(61 * SECOND_NANOS);
        }

        assertThat(places.remove("c2")).isNotNull();
        eventually(() -> assertThat(places()).isEqualTo(places));
        assertThat(browser.texts(".failed")).isEmpty();
    }

    @Test
    void flowWhoseHostIsCutOffHasNotEndedAndKeepsItsName() {
        FlowKey flow = scene.start("backup", 1, 3, 4 * MEGABYTE, 0);
        scene.pass(SECOND_NANOS / 4);
        scene.progress(flow, MEGABYTE / 4);
        Network whole = scene.scheduler().network();
        scene.setNetwork(whole.without("10.0.0.1", "e1"));
        scene.pass(10 * SECOND_NANOS);

        open(FIRST_FLOW);

        assertThat(browser.texts(NAMES + ", #flows td.state .term, #detail-title"))
                .containsExactly("backup", "silent", "backup");
        assertThat(browser.texts("#ended td")).isEmpty();
        assertThat(browser.texts(".failed")).containsExactly(between("h1", "e1") + " is down");

        scene.setNetwork(whole);
        scene.progress(flow, MEGABYTE);
        eventually(() -> assertThat(browser.texts(NAMES + ", #flows td.state .term, .failed"))
                .containsExactly("backup", "sending"));
    }

    @Test
    void pauseHoldsWhenARowIsClicked() {
        scene.start("big", 1, 3, 4 * MEGABYTE, 0);
        open("");
        press("p");
        browser.driver.executeScript("window.asked = 0; const real = fetch;"
                + "window.fetch = (...given) => { window.asked++; return real(...given); }");
        scene.start("later", 2, 4, MEGABYTE, 0);

        browser.find(NAMES).click();

        assertThat(browser.driver.executeScript("return window.asked")).isEqualTo(0L);
        assertThat(browser.texts("#status, #detail-title, " + NAMES)).containsExactly("Paused", "big", "big");
        press("p");
        eventually(() -> assertThat(browser.texts(NAMES)).containsExactlyInAnyOrder("big", "later"));
    }

    @Test
    void hungControllerIsNoticedInFiveSecondsAndDetailsStayUnderTheirOwnId() {
        scene.start("big", 1, 3, 4 * MEGABYTE, 0);
        scene.start("small", 4, 3, MEGABYTE, 0);
        open(FIRST_FLOW);
        // By the page's own clock, since a busy machine delays the test's questions.
        browser.driver.executeScript("const status = document.getElementById('status');"
                + "new MutationObserver(() => window[status.dataset.status] ??= Date.now())"
                + ".observe(status, { attributes: true })");

        // The scheduler answers nothing while its lock is held.
        synchronized (scene) {
            long hungMillis = System.currentTimeMillis();
            eventually(() -> assertThat(browser.texts("#status")).containsExactly("Disconnected"));
            assertThat((Long) browser.driver.executeScript("return window.disconnected") - hungMillis)
                    .isLessThan(5000);

            browser.find("#flows [data-state=sending] .name").click();
            assertThat(browser.texts("#detail-title, #detail-id"))
                    .containsExactly("small", "10.0.0.4:50001-10.0.0.3:7000");
            assertThat(browser.texts("#facts dd")).contains("1 MB of 1 MB");
            assertThat(browser.texts(".node.on-path text")).containsExactlyInAnyOrder("h4", "e2", "h3");

            browser.driver.executeScript("location.hash = 'other'");
            eventually(() -> assertThat(browser.texts("#detail-title, #detail-id, #detail"))
                    .containsExactly("Selected flow", "other"));
        }
    }

    @Test
    void filterMatchesWholeHostsAndLinks() throws IOException {
        InspectedScheduler many = new InspectedScheduler(InspectedScheduler.leafSpine(8 * MEGABYTE, 24));
        many.start("one", 1, 2, MEGABYTE, 0);
        many.start("ten", 10, 20, MEGABYTE, 0);
        server.close();
        server = WebServer.listen(ANY_PORT, many, ApiAccess.LOOPBACK_ONLY);
        open("");

        press("/h1");
        eventually(() -> assertThat(browser.texts(NAMES)).containsExactly("one"));
        browser.find("#filter").sendKeys(Keys.chord(Keys.CONTROL, "a"), "e2 > h20");
        eventually(() -> assertThat(browser.texts(NAMES)).containsExactly("ten"));
    }

    @Test
    void termsAreExplainedUnderThePointerAndInTheirPanels() {
        scene.start("big", 1, 3, 4 * MEGABYTE, 0);
        open(FIRST_FLOW);

        assertThat(browser.texts(".term[title*='would need alone']")).containsExactly("Planned ratio", "Planned ratio");
        assertThat(browser.texts("[data-term]:not(.term), .terms")).isEmpty();
        browser.driver.executeScript("document.querySelectorAll('.show-terms').forEach(button => button.click())");

        assertThat(browser.texts(".terms dt")).contains("waiting", "Virtual deadline", "Allowed rate", "Final ratio");
        assertThat(browser.texts(".terms dd"))
                .hasSameSizeAs(browser.texts(".terms dt"))
                .allMatch(meaning -> meaning.endsWith("."));
    }

    @ParameterizedTest
    @ValueSource(ints = {400, 1366})
    void nothingNeedsScrollingSideways(int width) {
        scene.start("a-checkpoint-with-a-long-name-0007.pt", 1, 3, 400 * MEGABYTE, 900 * SECOND_NANOS);
        scene.start("shuffle-part-12", 4, 3, MEGABYTE, 0);
        scene.complete(scene.start("db-snapshot.sql", 2, 1, MEGABYTE, 0), SECOND_NANOS);
        String spine = scene.answer("flows?match=h1").at("/flows/0/path/2").asText();
        scene.setNetwork(scene.scheduler().network().without("e1", spine));
        scene.problems.add(Problem.of(
                "queues", "s1-eth1", "MERP's queues are missing.", "sudo merp queues --rate 10M --peers s1-eth1"));
        browser.driver.executeCdpCommand(
                "Emulation.setDeviceMetricsOverride",
                Map.of("width", width, "height", 768, "deviceScaleFactor", 1, "mobile", false));
        try {
            open(FIRST_FLOW);
            assertThat(browser.driver.executeScript("return [...document.querySelectorAll('html, section, .scroll')]"
                            + ".filter(e => e.scrollWidth > e.clientWidth).map(e => e.closest('[id]')?.id ?? 'page')"))
                    .isEqualTo(List.of());
            assertThat(browser.texts("#flows th")).contains("Name", "State", "Left", "Rate");
        } finally {
            browser.driver.executeCdpCommand("Emulation.clearDeviceMetricsOverride", Map.of());
        }
    }

    /** Where each node is drawn. */
    private static Map<?, ?> places() {
        return (Map<?, ?>) browser.driver.executeScript("return Object.fromEntries([...document.querySelectorAll("
                + "'.node')].map(node => [node.lastChild.textContent, node.getAttribute('transform')]))");
    }

    private static String between(String one, String other) {
        return "The link between " + one + " and " + other;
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
