package org.merp.system.page;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.merp.cli.Main;

/** A stored report, in a real browser. */
class ReportPageTest {
    private static final String HIDDEN = """
            const wide = [...document.querySelectorAll('.table, td, th')]
                .filter(box => box.scrollWidth > box.clientWidth + 1);
            const cut = [...document.querySelectorAll('figure > svg text')].filter(text => {
                const [own, frame] = [text, text.closest('svg')].map(node => node.getBoundingClientRect());
                return own.left < frame.left - 1 || own.right > frame.right + 1;
            });
            const page = document.documentElement;
            return [...wide, ...cut, ...(page.scrollWidth > page.clientWidth ? [page] : [])]
                .map(node => node.textContent.slice(0, 40));
            """;
    private static final String SMALLEST_TYPE = """
            return 0.001 + Math.min(...[...document.querySelectorAll('figure > svg text')]
                .map(text => parseFloat(getComputedStyle(text).fontSize) * text.closest('svg').getScreenCTM().a));
            """;

    @Test
    void nothingIsCutOffOnAPhoneOrOnPaperAndNoIntervalIsNegative(@TempDir Path folder) {
        try (Browser browser = new Browser()) {
            String command = "sim --count 40 --seed 1,2 --load 0.5,0.9 --incast 4:20KB:0.3"
                    + " --scheme merp,homa,dcpim,swift,pfabric --out "
                    + folder;
            assertThat(Main.commandLine()
                            .setOut(new PrintWriter(new StringWriter()))
                            .execute(command.split(" ", -1)))
                    .isZero();
            for (String page : List.of("report.html", "load-0.9/report.html")) {
                browser.driver.get(folder.resolve(page).toUri().toString());

                show(browser, "screen", 400);
                assertThat((List<?>) browser.driver.executeScript(HIDDEN)).isEmpty();
                assertThat((double) browser.driver.executeScript(SMALLEST_TYPE)).isGreaterThan(10);

                show(browser, "print", 700);
                assertThat((List<?>) browser.driver.executeScript(HIDDEN)).isEmpty();
            }
            assertThat(browser.find("main").getText()).contains("(0").doesNotContain("(-", "±");
        }
    }

    private static void show(Browser browser, String media, int width) {
        browser.driver.executeCdpCommand("Emulation.setEmulatedMedia", Map.of("media", media));
        browser.driver.executeCdpCommand(
                "Emulation.setDeviceMetricsOverride",
                Map.of("width", width, "height", 800, "deviceScaleFactor", 1, "mobile", false));
    }
}
